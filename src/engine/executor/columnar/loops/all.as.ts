export { orderByCode, tally } from '../../../batch/moves.as';
export * from './aggregates.as';
export * from './keys.as';
export * from './numbers.as';
export * from './rows.as';
