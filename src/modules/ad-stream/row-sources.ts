import { liveEvents } from './live-events';
import { parseLines } from './parse-lines';

/** The row sources that executors need for the ad stream. */
export const adStreamSources = { 'ads:live': liveEvents, 'ads:lines': parseLines };
