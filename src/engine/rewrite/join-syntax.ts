// Finds, in a statement's syntax tree, the join that a plan's join came from.
import type { Expression, JoinBody, Relation, Select, Source } from '../contract/ast';
import type { ScanFacts } from '../contract/logged-plan';
import type { JoinRewrite } from '../diagnosis/rewrite';
import { expressionsIn, operand, quoted, readsColumns, sameName, selectsIn } from './sql-source';

/** A table, subquery or function in a FROM clause. */
export interface Leaf {
  readonly relation: Relation;
  readonly written: Source;
  readonly name?: string;
  /** No outer join pads its columns with NULLs. */
  readonly preserved: boolean;
}

export interface JoinSide {
  /** The text of each of the plan's keys. */
  readonly keys: readonly string[];
  /** The leaf that has all the keys' columns, if there is one and it is preserved within the side. */
  readonly leaf?: Leaf;
  /** The leaf is all there is to the side. */
  readonly single: boolean;
  /** The join gives this side's unmatched rows. */
  readonly kept: boolean;
}

export interface WrittenJoin {
  readonly select: Select;
  readonly join: Relation & JoinBody;
  /** The ON condition, or the WHERE of a join that has no criteria. Absent for USING. */
  readonly condition?: Expression;
  /** In the plan's order. */
  readonly sides: readonly JoinSide[];
  /** Its condition has more than the keys. */
  readonly residual: boolean;
  /** No later join pads its columns with NULLs, so the select's WHERE can filter its rows. */
  readonly preserved: boolean;
}

type Join = Relation & JoinBody;

export function joinsIn(syntax: unknown, wanted: JoinRewrite): WrittenJoin[] {
  if (wanted.keys.length === 0) return [];
  return selectsIn(syntax).flatMap((select) =>
    partsOf(select.from).flatMap(({ relation, preserved }) =>
      relation.kind === 'join' ? (match(select, relation, preserved, wanted) ?? []) : [],
    ),
  );
}

/** The joins and leaves whose columns the select sees. A PIVOT uses all columns unasked, so it is not entered. */
function partsOf(
  relation: Relation | undefined,
  preserved = true,
): { relation: Relation; preserved: boolean }[] {
  if (!relation) return [];
  if (relation.kind === 'lateral-view') return partsOf(relation.child, preserved);
  if (relation.kind !== 'join') return [{ relation, preserved }];
  const { type, left, right } = relation;
  return [
    { relation, preserved },
    ...partsOf(left, preserved && type !== 'right' && type !== 'full'),
    ...(type === 'semi' || type === 'anti'
      ? []
      : partsOf(right, preserved && type !== 'left' && type !== 'full')),
  ];
}

export function leavesOf(from: Relation | undefined): Leaf[] {
  return partsOf(from).flatMap(({ relation, preserved }) => {
    const { written } = relation;
    if (relation.kind === 'join' || !written) return [];
    return {
      relation,
      written,
      preserved,
      name: relation.kind === 'alias' ? relation.name : tableOf(relation),
    };
  });
}

function tableOf(relation: Relation): string | undefined {
  if (relation.kind === 'alias') return tableOf(relation.child);
  return relation.kind === 'table' ? relation.name.at(-1) : undefined;
}

function conjuncts(condition: Expression): Expression[] {
  return condition.kind === 'call' && condition.name === 'and'
    ? condition.args.flatMap(conjuncts)
    : [condition];
}

function match(select: Select, join: Join, preserved: boolean, wanted: JoinRewrite): WrittenJoin | undefined {
  const { criteria, type, lateral } = join;
  const inner = type === 'inner' || type === 'cross';
  const condition = criteria
    ? 'on' in criteria
      ? criteria.on
      : undefined
    : inner && preserved
      ? select.where
      : undefined;
  const using = criteria && 'using' in criteria && criteria.using !== 'natural' ? criteria.using : [];
  if (lateral) return undefined;
  const terms = condition ? conjuncts(condition) : [];
  const written = [join.left, join.right].map((relation, i) => ({
    leaves: leavesOf(relation),
    single: relation.kind !== 'join',
    kept: type === 'full' || type === (i === 0 ? 'left' : 'right') || (i === 0 && type === 'anti'),
  }));
  // The optimiser may have swapped the sides of an inner join.
  for (const sides of inner ? [written, written.toReversed()] : [written]) {
    const leaves = sides.map((side) => side.leaves);
    const pairs = wanted.keys.flatMap(({ columns }) => {
      const pair = condition ? keyIn(terms, columns, leaves) : keyAmong(using, columns);
      return pair ? [pair] : [];
    });
    if (pairs.length < wanted.keys.length) continue;
    const found = sides.map(({ single, kept }, i): JoinSide => {
      const names = pairs.flatMap((pair) => pair[i].names);
      const owners = new Set(names.map((parts) => ownerOf(parts, leaves[i], wanted.scans[i])));
      const [leaf] = owners;
      const keys = pairs.map((pair) => pair[i].text);
      return { keys, single, kept, leaf: owners.size === 1 && leaf?.preserved ? leaf : undefined };
    });
    if (found.some(({ leaf }, i) => leaf && isOnlyIn(leaf, wanted.scans[1 - i], wanted.scans[i]))) continue;
    const residual = (condition ? terms : using).length > pairs.length;
    return { select, join, condition, sides: found, residual, preserved };
  }
  return undefined;
}

interface Key {
  readonly text: string;
  readonly names: readonly (readonly string[])[];
}

function keyIn(
  terms: readonly Expression[],
  columns: readonly (readonly string[])[],
  leaves: readonly (readonly Leaf[])[],
): Key[] | undefined {
  const keyOf = (expression: Expression): Key => ({
    text: operand(expression),
    names: expressionsIn(expression, 'name').map(({ parts }) => parts),
  });
  const isOfSide = (expression: Expression, side: number): boolean =>
    readsColumns(expression, columns[side]) &&
    keyOf(expression).names.every(
      ([first]) =>
        leaves[side].some(({ name }) => sameName(name, first)) ||
        columns[side].some((column) => sameName(column, first)),
    );
  return terms
    .flatMap((term) =>
      term.kind === 'call' && (term.name === '=' || term.name === '<=>')
        ? [term.args, term.args.toReversed()]
        : [],
    )
    .find((operands) => operands.every(isOfSide))
    ?.map(keyOf);
}

function keyAmong(using: readonly string[], columns: readonly (readonly string[])[]): Key[] | undefined {
  const name = using.find((one) => columns.every((own) => own.length === 1 && sameName(own[0], one)));
  return name === undefined ? undefined : columns.map(() => ({ text: quoted(name), names: [[name]] }));
}

/** The leaf that a name is a column of. Without a qualifier only the plan's scans and a subquery's items can tell. */
function ownerOf(
  parts: readonly string[],
  leaves: readonly Leaf[],
  scans: readonly ScanFacts[],
): Leaf | undefined {
  if (leaves.length === 1) return leaves[0];
  const [first] = parts;
  const qualified = parts.length > 1 && leaves.find(({ name }) => sameName(name, first));
  if (qualified) return qualified;
  const owners = leaves.filter(({ relation }) =>
    [
      ...scans.flatMap(({ name, columns }) => (sameName(name, tableOf(relation)) ? columns : [])),
      ...(selectsIn(relation).at(0)?.items ?? []).map(
        ({ aliases, expression }) =>
          aliases.at(0) ?? (expression.kind === 'name' ? expression.parts.at(-1) : undefined),
      ),
    ].some((column) => sameName(column, first)),
  );
  return owners.length === 1 ? owners[0] : undefined;
}

/** Whether the leaf is a table that the plan reads on the other side, and not on its own. */
function isOnlyIn({ relation }: Leaf, other: readonly ScanFacts[], own: readonly ScanFacts[]): boolean {
  const isIn = (scans: readonly ScanFacts[]): boolean =>
    scans.some(({ name }) => sameName(name, tableOf(relation)));
  return own.length > 0 && isIn(other) && !isIn(own);
}
