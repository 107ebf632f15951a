import type * as Ast from '../../../contract/ast';
import type { SparkType } from '../../../core/spark-type';
import { check } from '../arguments';
import type { DataFrame } from './data-frame';
import { FrameHandle } from './frame-handle';
import { call, expression, itemOf, literal, nameParts, queryOf, reference, typeOf } from './syntax';
import { specOf, type WindowSpec } from './window';

export type Literal = null | boolean | number | bigint | string | Date | Uint8Array | readonly Literal[];
/** A string is a column's name. */
export type ColumnOrName = Column | string;
/** A string is a value. */
export type ColumnOrLiteral = Column | Literal;

interface Parts {
  readonly expression: Ast.Expression;
  readonly aliases: readonly string[];
  readonly order?: Omit<Ast.SortItem, 'expression'>;
}

const parts = new WeakMap<Column, Parts>();

export function columnOf(expression: Ast.Expression, more?: Partial<Parts>): Column {
  const column = new Column();
  parts.set(column, { expression, aliases: [], ...more });
  return column;
}

function partsOf(given: ColumnOrName): Parts {
  if (typeof given === 'string') return { expression: reference(given), aliases: [] };
  const found = parts.get(given);
  check(found !== undefined, 'This', "a Column or a column's name", given);
  return found as Parts;
}

export function expressionOf(given: ColumnOrName): Ast.Expression {
  return partsOf(given).expression;
}

export function aliasOf(given: ColumnOrName): string | undefined {
  return partsOf(given).aliases[0];
}

export function valueOf(given: unknown): Ast.Expression {
  if (given instanceof Column) return expressionOf(given);
  return Array.isArray(given) ? call('array', given.map(valueOf)) : literal(given);
}

export function selectItemOf(given: ColumnOrName): Ast.SelectItem {
  const { expression, aliases } = partsOf(given);
  return itemOf(expression, aliases);
}

/** As a key, SQL takes a whole number for a position in the SELECT list. A DataFrame does not. */
export function keyOf(given: ColumnOrName): Ast.Expression {
  const key = expressionOf(given);
  if (key.kind !== 'literal' || key.type.kind !== 'int') return key;
  return expression(key.text, { kind: 'cast', child: key, type: key.type, mode: 'ansi' });
}

export function sortItemOf(given: ColumnOrName): Ast.SortItem {
  return { expression: keyOf(given), descending: false, nullsFirst: true, ...partsOf(given).order };
}

let lastSubquery = 0;

/** The analyser takes two subqueries with one text for the same. */
export function subquery(body: Ast.ExpressionBody): Column {
  return columnOf(expression(`${body.kind}#${++lastSubquery}`, body));
}

/** An expression over a DataFrame's columns. */
export class Column {
  plus(other: ColumnOrLiteral): Column {
    return this.#call('+', other);
  }
  minus(other: ColumnOrLiteral): Column {
    return this.#call('-', other);
  }
  multiply(other: ColumnOrLiteral): Column {
    return this.#call('*', other);
  }
  divide(other: ColumnOrLiteral): Column {
    return this.#call('/', other);
  }
  mod(other: ColumnOrLiteral): Column {
    return this.#call('%', other);
  }
  equalTo(other: ColumnOrLiteral): Column {
    return this.#call('=', other);
  }
  notEqual(other: ColumnOrLiteral): Column {
    return this.equalTo(other).not();
  }
  eqNullSafe(other: ColumnOrLiteral): Column {
    return this.#call('<=>', other);
  }
  gt(other: ColumnOrLiteral): Column {
    return this.#call('>', other);
  }
  geq(other: ColumnOrLiteral): Column {
    return this.#call('>=', other);
  }
  lt(other: ColumnOrLiteral): Column {
    return this.#call('<', other);
  }
  leq(other: ColumnOrLiteral): Column {
    return this.#call('<=', other);
  }
  between(low: ColumnOrLiteral, high: ColumnOrLiteral): Column {
    return this.geq(low).and(this.leq(high));
  }
  and(other: ColumnOrLiteral): Column {
    return this.#call('and', other);
  }
  or(other: ColumnOrLiteral): Column {
    return this.#call('or', other);
  }
  not(): Column {
    return this.#call('not');
  }
  bitwiseAND(other: ColumnOrLiteral): Column {
    return this.#call('&', other);
  }
  bitwiseOR(other: ColumnOrLiteral): Column {
    return this.#call('|', other);
  }
  bitwiseXOR(other: ColumnOrLiteral): Column {
    return this.#call('^', other);
  }
  isNull(): Column {
    return this.#call('isnull');
  }
  isNotNull(): Column {
    return this.#call('isnotnull');
  }
  isNaN(): Column {
    return this.#call('isnan');
  }
  contains(other: ColumnOrLiteral): Column {
    return this.#call('contains', other);
  }
  startsWith(other: ColumnOrLiteral): Column {
    return this.#call('startswith', other);
  }
  endsWith(other: ColumnOrLiteral): Column {
    return this.#call('endswith', other);
  }
  like(pattern: string): Column {
    return this.#call('like', pattern);
  }
  ilike(pattern: string): Column {
    return this.#call('ilike', pattern);
  }
  rlike(pattern: string): Column {
    return this.#call('rlike', pattern);
  }
  substr(start: Column | number, length: Column | number): Column {
    return this.#call('substr', start, length);
  }

  /** Takes values, one array of them, or a DataFrame. */
  isin(...values: readonly (ColumnOrLiteral | DataFrame)[]): Column {
    const frame = FrameHandle.find(values[0]);
    if (frame)
      return subquery({ kind: 'in-subquery', value: expressionOf(this), query: queryOf(frame.shared) });
    const list: readonly unknown[] = values.length === 1 && Array.isArray(values[0]) ? values[0] : values;
    return columnOf(list.length > 0 ? call('in', [this, ...list].map(valueOf)) : literal(false));
  }

  getItem(key: ColumnOrLiteral): Column {
    const base = expressionOf(this);
    if (typeof key !== 'string') return this.#call('[]', key);
    return columnOf(expression(`${base.text}.${key}`, { kind: 'field', base, name: key, nameInFull: true }));
  }
  getField(name: string): Column {
    return this.getItem(name);
  }
  withField(name: string, value: Column): Column {
    return this.#updated(name, expressionOf(value));
  }
  dropFields(...names: readonly string[]): Column {
    return names.reduce<Column>((column, name) => column.#updated(name), this);
  }

  /** A generator such as `posexplode` takes a name for each of its columns. */
  alias(...names: readonly string[]): Column {
    check(names.length > 0 && names.every((name) => typeof name === 'string'), 'alias', 'a name', names[0]);
    return columnOf(expressionOf(this), { aliases: names });
  }
  as(name: string): Column {
    return this.alias(name);
  }
  cast(type: SparkType): Column {
    return this.#cast(type, 'ansi');
  }
  tryCast(type: SparkType): Column {
    return this.#cast(type, 'try');
  }

  asc(nulls: 'first' | 'last' = 'first'): Column {
    return columnOf(expressionOf(this), { order: { descending: false, nullsFirst: nulls === 'first' } });
  }
  desc(nulls: 'first' | 'last' = 'last'): Column {
    return columnOf(expressionOf(this), { order: { descending: true, nullsFirst: nulls === 'first' } });
  }

  when(condition: Column, value: ColumnOrLiteral): Column {
    return columnOf(call('case', [...this.#branches('when'), expressionOf(condition), valueOf(value)]));
  }
  otherwise(value: ColumnOrLiteral): Column {
    return columnOf(call('case', [...this.#branches('otherwise'), valueOf(value)]));
  }

  over(window?: WindowSpec): Column {
    const own = expressionOf(this);
    check(own.kind === 'call', 'over', 'to follow an aggregate or window function of `functions`', own.text);
    const { aliases } = partsOf(this);
    return columnOf(
      { ...(own as Ast.Call), text: `${own.text} OVER (…)`, over: specOf(window) },
      { aliases },
    );
  }

  /** In a subquery or a lateral join: the column is one of the query around it. */
  outer(): Column {
    const own = expressionOf(this);
    return own.kind === 'name' ? columnOf({ ...own, of: 'outer' }) : this;
  }

  toString(): string {
    const { expression, aliases, order } = partsOf(this);
    if (order)
      return `${expression.text} ${order.descending ? 'DESC' : 'ASC'} NULLS ${order.nullsFirst ? 'FIRST' : 'LAST'}`;
    return aliases.length > 0 ? `${expression.text} AS ${aliases.join(', ')}` : expression.text;
  }

  /** `column > 1` would otherwise compare texts, and say nothing. */
  [Symbol.toPrimitive](hint: string): string {
    check(
      hint === 'string',
      'A Column',
      'methods such as gt, plus and equalTo in place of operators',
      this.toString(),
    );
    return this.toString();
  }

  #call(name: string, ...others: readonly unknown[]): Column {
    return columnOf(call(name, [this, ...others].map(valueOf)));
  }

  #updated(name: string, value?: Ast.Expression): Column {
    const base = expressionOf(this);
    return columnOf(
      expression(`update_fields(${base.text})`, { kind: 'update-field', base, path: nameParts(name), value }),
    );
  }

  #cast(type: SparkType, mode: 'ansi' | 'try'): Column {
    const { expression: child, aliases } = partsOf(this);
    const text = `CAST(${child.text} AS ${typeof type === 'string' ? type.toUpperCase() : type.type})`;
    return columnOf(expression(text, { kind: 'cast', child, type: typeOf(type), mode }), { aliases });
  }

  #branches(method: string): readonly Ast.Expression[] {
    const own = expressionOf(this);
    const open = own.kind === 'call' && own.name === 'case' && own.args.length % 2 === 0;
    check(open, method, 'to follow when(), and come before any otherwise()', own.text);
    return (own as Ast.Call).args;
  }
}
