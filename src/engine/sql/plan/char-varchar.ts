// CHAR(n) and VARCHAR(n). Their values are strings, which are checked and padded when they are written to a table,
// and padded again when a CHAR column is compared with a constant or with a longer CHAR column.
import { typeName, type DataType, type StringType } from '../../core/types';
import { mapChildren, raise, evaluateOnce, when } from '../../functions/binding/fragments';
import { childTypes, isNested } from '../../core/type-classes';
import { internalCall, text } from './build';
import { declaredType, type Expr, type Literal } from '../../contract/plan/expression';
import { contains, isDeterministic } from './expression-tree';

type Limit = NonNullable<StringType['limit']>;

const COMPARISONS = new Set(['=', '<=>', 'equal_null', '<', '<=', '>', '>=', 'in']);

/** Pads CHAR values, and fails on a value that is too long even without its trailing spaces. */
export function withLengthCheck(expr: Expr, declared: DataType | undefined): Expr {
  return mapLimited('length_check', expr, declared, (value, { kind, length }) => {
    const cut = kind === 'char' ? `rpad(${value}, ${length}, ' ')` : `left(${value}, ${length})`;
    const message = `A value of {} characters does not fit in ${kind.toUpperCase()}(${length}).`;
    const needed = `length(rtrim(${value}, ' '))`;
    return when(`${needed} > ${length}`, raise('EXCEED_LIMIT_LENGTH', message, needed), cut);
  });
}

/** Pads CHAR values, and leaves longer ones as they are. */
export function padded(expr: Expr, declared: DataType | undefined): Expr {
  if (expr.kind === 'literal' && typeof expr.value === 'string') return paddedLiteral(expr, declared);
  return mapLimited('char_padding', expr, declared, (value, { kind, length }) =>
    kind === 'char' ? when(`length(${value}) < ${length}`, `rpad(${value}, ${length}, ' ')`, value) : value,
  );
}

export function paddedLiteral(constant: Literal, declared: DataType | undefined): Literal {
  if (typeof constant.value !== 'string') return constant;
  return text(constant.value + ' '.repeat(Math.max(0, charLength(declared) - literalLength(constant))));
}

/** A call's arguments, padded as Spark's rule ApplyCharTypePadding pads those of a comparison. */
export function padCompared(name: string, args: readonly Expr[]): readonly Expr[] {
  if (!COMPARISONS.has(name) || !args.some(declaredType)) return args;
  const [first, second] = args.map(declaredType);
  if (name !== 'in' && first && second)
    return [paddedLike(args[0], first, second), paddedLike(args[1], second, first)];
  const column = name === 'in' || first ? args[0] : args[1];
  const others = args.filter((arg) => arg !== column);
  const length = charLength(declaredType(column));
  if (length === 0 || !others.every(isConstantText)) return args;
  const widest = Math.max(length, ...others.map(literalLength));
  const common: StringType = { kind: 'string', limit: { kind: 'char', length: widest } };
  return args.map((arg) => (arg === column && widest === length ? arg : padded(arg, common)));
}

function isConstantText(expr: Expr): boolean {
  const reads = contains(expr, ({ kind }) => kind !== 'literal' && kind !== 'call');
  const isNull = expr.kind === 'literal' && expr.value === null;
  return expr.type.kind === 'string' && !isNull && !reads && isDeterministic(expr);
}

function literalLength(expr: Expr): number {
  return expr.kind === 'literal' && typeof expr.value === 'string' ? [...expr.value].length : 0;
}

function charLength(type: DataType | undefined): number {
  return type?.kind === 'string' && type.limit?.kind === 'char' ? type.limit.length : 0;
}

/** Pads each CHAR in a value that has a longer CHAR in the same place of the other type. */
function paddedLike(expr: Expr, own: DataType, other: DataType): Expr {
  const longer = (a: DataType, b: DataType | undefined): DataType => {
    if (a.kind === 'array' && b?.kind === 'array') return { ...a, element: longer(a.element, b.element) };
    if (a.kind === 'struct' && b?.kind === 'struct')
      return { ...a, fields: a.fields.map((f, i) => ({ ...f, type: longer(f.type, b.fields[i]?.type) })) };
    if (a.kind !== 'string') return a;
    return b && charLength(a) > 0 && charLength(b) > charLength(a) ? b : { kind: 'string' };
  };
  return padded(expr, longer(own, other));
}

function hasLimit(type: DataType): boolean {
  return type.kind === 'string' ? type.limit !== undefined : childTypes(type).some(hasLimit);
}

/** A call that changes each part of the value that is declared as CHAR or VARCHAR. */
function mapLimited(
  name: string,
  expr: Expr,
  declared: DataType | undefined,
  change: (value: string, limit: Limit) => string,
): Expr {
  if (!declared || !hasLimit(declared)) return expr;
  const sqlOf = (sql: string, type: DataType): string => {
    if (isNested(type) && hasLimit(type))
      return mapChildren(sql, type, (child, i) => sqlOf(child, childTypes(type)[i]));
    const limit = type.kind === 'string' && type.limit;
    return limit ? evaluateOnce([sql], (value) => change(value, limit)) : sql;
  };
  const call = internalCall(name, [expr], expr.type, 'strict', (sql) => sqlOf(sql, declared));
  return { ...call, implicit: true, variant: typeName(declared) };
}
