import type { Plan } from '../../../contract/plan/nodes';

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** The data behind a leaf is the same only if it is the same object. */
const BY_IDENTITY = ['table', 'files', 'definition', 'data'];

/** Text that two analysed plans share if they differ only in their columns' names and ids. */
export function fingerprintOf(plan: Plan): string {
  const ids = new Map<number, number>();
  return JSON.stringify(plan, function (this: { kind?: string }, key, value: unknown) {
    if (key === 'binding' || (key === 'name' && ['attribute', 'variable', 'alias'].includes(this.kind ?? '')))
      return undefined;
    if (key === 'id') return ids.get(value as number) ?? ids.set(value as number, ids.size).size - 1;
    if (!BY_IDENTITY.includes(key)) return typeof value === 'bigint' ? String(value) : value;
    return (
      identities.get(value as object) ?? (identities.set(value as object, ++lastIdentity) && lastIdentity)
    );
  });
}
