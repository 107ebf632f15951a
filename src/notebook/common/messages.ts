// What `#messages` gives to the type checker, unit tests and the command line, where everything is English.
// In the site, `scripts/catalogues.js` puts in its place the same for the importer's own folder.
import { translatorOf } from './translator';

export { translate } from './translator';
export const { t, rich } = translatorOf('');
