import type { Take } from '../../contract/plan/physical-nodes';

/** The driver skips the offset of a limit that it collects. */
export function rowsTaken({ scope, count, offset }: Take): Pick<Take, 'count' | 'offset'> {
  return scope === 'collect' ? { count: count && count + offset, offset: 0 } : { count, offset };
}
