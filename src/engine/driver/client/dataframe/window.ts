import type * as Ast from '../../../contract/ast';
import { check } from '../arguments';
import { keyOf, sortItemOf, type ColumnOrName } from './column';
import { literal } from './syntax';

type Spec = Ast.WindowSpec & { kind: 'inline' };
type Columns = readonly (ColumnOrName | readonly ColumnOrName[])[];

const specs = new WeakMap<WindowSpec, Spec>();

export function specOf(window?: WindowSpec): Spec {
  check(
    window === undefined || window instanceof WindowSpec,
    'over',
    'a window, such as Window.partitionBy("id")',
    window,
  );
  return (window && specs.get(window)) ?? { kind: 'inline', partitionBy: [], orderBy: [] };
}

export class WindowSpec {
  partitionBy(...columns: Columns): WindowSpec {
    return this.#with({ partitionBy: columns.flat().map(keyOf) });
  }

  orderBy(...columns: Columns): WindowSpec {
    return this.#with({ orderBy: columns.flat().map(sortItemOf) });
  }

  /** Bounds count from the current row, and are negative before it. */
  rowsBetween(start: number, end: number): WindowSpec {
    return this.#with({ frame: { unit: 'rows', start: boundOf(start), end: boundOf(end) } });
  }

  rangeBetween(start: number, end: number): WindowSpec {
    return this.#with({ frame: { unit: 'range', start: boundOf(start), end: boundOf(end) } });
  }

  #with(change: Partial<Spec>): WindowSpec {
    const window = new WindowSpec();
    specs.set(window, { ...specOf(this), ...change });
    return window;
  }
}

function boundOf(given: number): Ast.FrameBound {
  const offset = Number(given);
  const unbounded = Math.abs(offset) > Number.MAX_SAFE_INTEGER;
  check(unbounded || Number.isInteger(offset), "A window's bound", 'a whole number', given);
  if (offset === 0) return { kind: 'current' };
  return {
    kind: offset < 0 ? 'preceding' : 'following',
    offset: unbounded ? undefined : literal(Math.abs(offset)),
  };
}

export const Window: WindowSpec &
  Readonly<Record<'unboundedPreceding' | 'currentRow' | 'unboundedFollowing', number>> = Object.assign(
  new WindowSpec(),
  { unboundedPreceding: -Infinity, currentRow: 0, unboundedFollowing: Infinity },
);
