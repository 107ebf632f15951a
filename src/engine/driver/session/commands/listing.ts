import { BOOLEAN, STRING, type Schema, type Value } from '../../../core/types';

/** What a command gives. */
export interface Listing {
  readonly schema: Schema;
  readonly rows: readonly (readonly Value[])[];
}

export function listing(columns: readonly string[], rows: Listing['rows']): Listing {
  return { schema: columns.map((name) => ({ name, type: name === 'isTemporary' ? BOOLEAN : STRING })), rows };
}
