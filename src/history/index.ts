export type * from './contract/api';
export { KeptLogs } from './kept-logs';
export { logsIn, openLog } from './open-log';
export { asRest } from './rest';
