// Rewrites of a join. Each keeps the result whatever the data, and not only for the rows that were sampled.
import { typeName, type DataType, type Json } from '../core/types';
import type { Source } from '../contract/ast';
import type { JoinKeyFacts } from '../contract/logged-plan';
import { leavesOf, type JoinSide, type Leaf, type WrittenJoin } from './join-syntax';
import type { JoinRewrite, Salting } from '../diagnosis/rewrite';
import { broadcastHint, freshName, hidingColumns, quoted, sameName, type Edit } from './sql-source';

const SALTS = 16;

export function joinEdits(found: WrittenJoin, rewrite: JoinRewrite, text: string): Edit[] | undefined {
  if (rewrite.kind === 'salt') return salting(found, rewrite, text);
  const { leaf, single } = found.sides[rewrite.side];
  const { written } = found.select;
  if (!leaf || !single || !written) return undefined;
  if (rewrite.kind === 'broadcast') {
    const name = leaf.name === undefined ? freshName('_small', text) : quoted(leaf.name);
    const alias: Edit[] =
      leaf.name === undefined ? [{ at: leaf.written, part: 'end', text: ` ${name}` }] : [];
    return [broadcastHint(written, name), ...alias];
  }
  if (found.residual || (found.join.type !== 'semi' && found.join.type !== 'anti')) return undefined;
  const columns = new Set(rewrite.keys.flatMap((key) => key.columns[rewrite.side]));
  return wrapping(leaf, `DISTINCT ${[...columns].map(quoted).join(', ')}`);
}

/** The leaf keeps its name both inside and outside, so that the keys and the rest of the query read as before. */
function wrapping({ written, name }: Leaf, items: string): Edit[] {
  return [
    { at: written, part: 'start', text: `(\n  SELECT ${items}\n  FROM ` },
    { at: written, part: 'end', text: `\n)${name === undefined ? '' : ` ${quoted(name)}`}` },
  ];
}

/**
 * A hot row gets a salt from 1 to SALTS, and any other row 0. The other side's rows with a hot key are copied once for
 * each salt, so each pair still meets exactly once. NULL keys that match nothing need no copies, and get a salt on both
 * sides.
 */
function salting(found: WrittenJoin, rewrite: JoinRewrite & Salting, text: string): Edit[] | undefined {
  const { select, join, condition } = found;
  const [hot, other] = [found.sides[rewrite.side], found.sides[1 - rewrite.side]];
  if (!hot.leaf || !other.leaf || !select.written) return undefined;
  const { keys, hotKeys } = rewrite;
  const matchable = hotKeys.filter((values) =>
    values.every((value, i) => value !== null || keys[i].nullSafe),
  );
  const canDropCopies = rewrite.repeatable && hot.single && found.preserved && !found.residual;
  const copied = other.kept ? matchable.slice(0, canDropCopies ? 1 : 0) : matchable;
  // Without the hottest key, the largest task would stay as it is.
  if (matchable.includes(hotKeys[0]) && copied.length === 0) return undefined;
  const [hotTests, otherTests] = [hot, other].map((side) => testsFor(copied, side, keys));
  if (!hotTests || !otherTests) return undefined;

  const nulls = (side: JoinSide): string[] =>
    matchable.length < hotKeys.length
      ? side.keys.flatMap((key, i) => (keys[i].nullSafe ? [] : `${key} IS NULL`))
      : [];
  const random = (tests: readonly string[], seed: number): string =>
    `if(${tests.join(' OR ')},\n    int(rand(${seed}) * ${SALTS}) + 1, 0)`;
  // A kept row must come out once if the hot side lacks its key, so it is copied only if the key is there.
  const present = other.kept
    ? `\n    AND EXISTS (SELECT 1 FROM ${hot.leaf.written.text} WHERE ${hotTests.join(' OR ')})`
    : '';
  const copies = `explode(if(${otherTests.join(' OR ')}${present},\n    sequence(1, ${SALTS}), array(0)))`;
  const salt = freshName('_salt', text);
  const copy = condition ? freshName('_copy', text) : salt;
  const added = [
    { leaf: hot.leaf, column: salt, value: random([...hotTests, ...nulls(hot)], 1) },
    { leaf: other.leaf, column: copy, value: copied.length > 0 ? copies : random(nulls(other), 2) },
  ];
  const visible = added.filter(({ leaf }) =>
    leavesOf(select.from).some(({ relation }) => relation === leaf.relation),
  );
  const stars = hidingColumns(select, (qualifier) =>
    visible.flatMap(({ leaf, column }) =>
      qualifier === undefined || sameName(leaf.name, qualifier) ? column : [],
    ),
  );
  const criteria: Edit | undefined = condition
    ? { at: condition, part: 'end', text: `\n  AND ${salt} = ${copy}` }
    : join.written && usingToo(join.written, salt);
  if (!stars || !criteria) return undefined;
  const edits = [
    ...stars,
    ...added.flatMap(({ leaf, column, value }) => wrapping(leaf, `*, ${value} AS ${column}`)),
    criteria,
  ];
  if (!other.kept || copied.length === 0) return edits;

  // The key is there, so a copy that met no row only drew an unused salt.
  const [hotSalt, otherSalt] = added.map(({ leaf: { name }, column }) =>
    condition ? column : name && `${quoted(name)}.${column}`,
  );
  if (!hotSalt || !otherSalt) return undefined;
  const met = `(${hotSalt} IS NOT NULL OR ${otherSalt} = 0)`;
  const { where, written } = select;
  return where
    ? [...edits, { at: where, part: 'start', text: '(' }, { at: where, part: 'end', text: `)\n  AND ${met}` }]
    : [...edits, { at: written.from, part: 'end', text: `\nWHERE ${met}` }];
}

/** Adds a column before the bracket that ends a join with USING. */
function usingToo(at: Source, column: string): Edit {
  return { at: { ...at, text: at.text.slice(0, -1) }, part: 'end', text: `, ${column}` };
}

/** For each key, the condition that a side's row has it. Undefined if a value cannot be written exactly. */
function testsFor(
  hotKeys: Salting['hotKeys'],
  side: JoinSide,
  keys: readonly JoinKeyFacts[],
): string[] | undefined {
  const tests: string[] = [];
  for (const values of hotKeys) {
    const literals = values.map((value, i) => (value === null ? 'NULL' : literalOf(value, keys[i].type)));
    if (literals.includes(undefined)) return undefined;
    const terms = literals.map(
      (literal, i) => `${side.keys[i]} ${values[i] === null ? 'IS' : '='} ${literal}`,
    );
    tests.push(terms.join(' AND '));
  }
  return tests;
}

/** It has the type in which the join compares, so two rows that match are either both hot or both not. */
function literalOf(value: Json, type: DataType): string | undefined {
  if (typeof value === 'object') return undefined;
  // Escapes all that could end the string, start a section of a comparison or name a knob.
  const text = String(value).replace(
    /['\\$\p{Cc}\u2028\u2029]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  switch (type.kind) {
    case 'string':
      return `'${text}'`;
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return text;
    case 'timestamp':
      return `CAST('${text} UTC' AS TIMESTAMP)`;
    case 'date':
    case 'timestamp_ntz':
    case 'decimal':
    case 'float':
    case 'double':
      return `CAST('${text}' AS ${typeName(type).toUpperCase()})`;
    default:
      return undefined;
  }
}
