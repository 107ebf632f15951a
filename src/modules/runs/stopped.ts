export { stoppedError } from '../../engine';
