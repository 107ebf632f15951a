// A log's own columns: those of its file that the table would otherwise not hold under their names.
import type { DataType } from '../../engine';
import { inputSchema, ROLE_COLUMNS } from '../contract/input-tables';
import { freeName } from '../contract/sql-text';
import type { FileColumn } from '../rows/format';
import { nameKey } from '../text/cells';
import { findColumn } from './mapping';
import type { Grid, Match } from './reading';

/** In an action log. The session layout adds `session_key` to its copy. */
const RESERVED = [...ROLE_COLUMNS, 'session_key'];
/** Version 1.10 is not version 1.1, and GA's visitor ids are two numbers with a dot between them. */
const DOTTED = /version$|pseudo_?id$|版本号?$/i;

export type OwnFileColumn = FileColumn & { readonly field: number };

/**
 * `filled` are the table's other columns. If the file's are just those under other names, as in the course's layout,
 * none is `repeated`. `types` are those that the file declares.
 */
export function ownColumns(
  { grid, layout }: Match,
  filled: readonly FileColumn[],
  repeated: boolean,
  types: readonly DataType[] = [],
): OwnFileColumn[] {
  const headless = !grid.header && !grid.sample.names;
  const isHeld = (at: number): boolean =>
    filled.some(({ name, field, prefix, suffix, when, content }) => {
      if (!repeated) return [field, prefix, suffix].includes(at);
      const whole = field === at && (prefix ?? suffix ?? when) === undefined && content.kind !== 'payment';
      return whole && (headless || isUnnamed(grid, at) || nameKey(name) === nameKey(grid.names[at]));
    });
  const padding = paddingStart(grid);
  const fields = [...grid.names.keys()].filter((at) => !isHeld(at) && (at < padding || at >= grid.width));
  const reserved = layout.table === 'user_visit_action' ? RESERVED : [];
  const taken = new Set([...inputSchema(layout.table).map(({ name }) => name), ...reserved]);
  const claim = (name: string): string => {
    taken.add(name.toLowerCase());
    return name;
  };
  // Names that are free go first, so that no suffix takes one of them.
  const free = fields.map((at) =>
    taken.has(grid.names[at].toLowerCase()) ? undefined : claim(grid.names[at]),
  );
  return fields.map((field, i) => {
    const name = free[i] ?? claim(freeName(grid.names[field], taken));
    const type = types.at(field);
    const kind = DOTTED.test(name) ? 'text' : 'inferred';
    return { name, field, own: true, content: type ? { kind: 'typed', type } : { kind } };
  });
}

export function withoutLeftOut(
  columns: readonly OwnFileColumn[],
  { names }: Grid,
  leaveOut: readonly string[] = [],
): OwnFileColumn[] {
  const fields = new Set(leaveOut.map((column) => findColumn(names, column)));
  return columns.filter(({ field }) => !fields.has(field));
}

function isUnnamed({ names }: Grid, at: number): boolean {
  return names[at] === `_c${at}`;
}

/** Fields without a name or a value at the end of a line come from a delimiter there. */
function paddingStart(grid: Grid): number {
  let start = grid.width;
  while (isUnnamed(grid, start - 1) && grid.rows.every(({ cells }) => cells[start - 1] === '')) start--;
  return start;
}
