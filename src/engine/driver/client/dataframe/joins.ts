import type * as Ast from '../../../contract/ast';
import { NOWHERE, type FrameOperation } from '../../../contract/frames';
import { check } from '../arguments';
import { expressionOf, type Column } from './column';
import type { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { call, relationOf } from './syntax';

/** The names of columns that both sides have, or conditions. */
export type JoinOn = string | readonly string[] | Column | readonly Column[];

const JOIN_TYPES: Readonly<Record<Ast.JoinType, RegExp>> = {
  inner: /^inner$/,
  cross: /^cross$/,
  left: /^left(outer)?$/,
  right: /^right(outer)?$/,
  full: /^(outer|full|fullouter)$/,
  semi: /^(left)?semi$/,
  anti: /^(left)?anti$/,
};

export function joinOf(
  left: DataFrame,
  right: DataFrame,
  on: JoinOn | undefined,
  how: string,
  lateral: boolean,
): FrameOperation {
  const word = String(how).toLowerCase().replaceAll('_', '');
  const names = Object.keys(JOIN_TYPES) as Ast.JoinType[];
  const type = names.find((name) => JOIN_TYPES[name].test(word));
  check(type !== undefined, 'join', `one of ${names.join(', ')}`, how);
  const criteria = criteriaOf(on === undefined ? [] : [on].flat());
  const [first, second] = [left, right].map((side) => relationOf(FrameHandle.of(side, 'join').shared));
  const own = type === 'cross' && criteria ? 'inner' : (type as Ast.JoinType);
  return {
    kind: 'relation',
    relation: { position: NOWHERE, kind: 'join', type: own, left: first, right: second, lateral, criteria },
  };
}

function criteriaOf(on: readonly (string | Column)[]): Ast.JoinBody['criteria'] {
  if (on.length === 0) return undefined;
  if (on.every((one) => typeof one === 'string')) return { using: on };
  const conditions = on.map(expressionOf);
  return { on: conditions.length > 1 ? call('and', conditions) : conditions[0] };
}
