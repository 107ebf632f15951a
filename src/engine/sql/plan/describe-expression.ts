// Expressions as text, in Spark's two styles: in plans, with ids, and as the names of unnamed columns.
import { toJson } from '../../core/values/json';
import { typeName } from '../../core/types';
import type { Bound, Expr, Literal, SortOrder, WindowExpr } from '../../contract/plan/expression';

export interface TextStyle {
  /** With ids and implicit casts. */
  readonly plan: boolean;
  readonly timeZone: string;
}

const INFIX = new Set([
  '+',
  '-',
  '*',
  '/',
  '%',
  'div',
  '&',
  '|',
  '^',
  '=',
  '<=>',
  '<',
  '<=',
  '>',
  '>=',
  'and',
  'or',
]);

export function describeExpr(expr: Expr, style: TextStyle): string {
  const of = (part: Expr): string => describeExpr(part, style);
  switch (expr.kind) {
    case 'attribute':
      return style.plan ? `${expr.name}#${expr.id}${expr.type.kind === 'bigint' ? 'L' : ''}` : expr.name;
    case 'variable':
      return `lambda ${expr.name}`;
    case 'literal':
      return describeLiteral(expr, style);
    case 'lambda':
      return `lambdafunction(${[expr.body, ...expr.parameters].map(of).join(', ')})`;
    case 'aggregate': {
      const distinct = expr.distinct ? (style.plan ? 'distinct ' : 'DISTINCT ') : '';
      const filter = expr.filter ? ` FILTER (WHERE ${of(expr.filter)})` : '';
      return `${expr.name}(${distinct}${expr.args.map(of).join(', ')})${filter}`;
    }
    case 'window':
      return `${of(expr.call)} OVER (${describeWindow(expr, style)})`;
    case 'subquery': {
      const outer = expr.parameters.map((parameter) => of(parameter.expr)).join(', ');
      const name = { scalar: 'scalar-subquery', exists: 'exists', in: 'list' }[expr.mode];
      const text = style.plan ? `${name}#${expr.id} [${outer}]` : `${name.replace('-', '')}(${outer})`;
      return expr.mode === 'in' ? `${expr.values.map(of).join(', ')} IN (${text})` : text;
    }
    case 'call':
      return describeCall(expr, expr.args.map(of), style.plan);
    default:
      return `${expr.name}(${expr.args.map(of).join(', ')})`;
  }
}

function describeCall(
  { name, type, implicit, args: [base, key] }: Expr & { kind: 'call' },
  args: string[],
  plan: boolean,
): string {
  if (implicit && !plan) return args[0];
  if (INFIX.has(name)) return `(${args.join(` ${name === 'div' ? name : name.toUpperCase()} `)})`;
  const wrap = (text: string): string => (plan ? text : `(${text})`);
  switch (name) {
    case 'cast':
    case 'try_cast':
      if (plan) return `${name}(${args[0]} as ${typeName(type)})`;
      if (base.kind === 'attribute') return args[0];
      return `${name.toUpperCase()}(${args[0]} AS ${typeName(type).toUpperCase()})`;
    case 'not':
      return wrap(`NOT ${args[0]}`);
    case 'negative':
      return plan ? `-${args[0]}` : `(- ${args[0]})`;
    case 'isnull':
    case 'isnotnull':
      return plan ? `${name}(${args[0]})` : `(${args[0]} IS ${name === 'isnull' ? '' : 'NOT '}NULL)`;
    case 'in':
      return wrap(`${args[0]} IN (${args.slice(1).join(plan ? ',' : ', ')})`);
    case 'like':
      return `${args[0]} LIKE ${args[1]}`;
    case '[]':
      return `${args[0]}[${args[1]}]`;
    case 'getfield': {
      const struct = base.type.kind === 'array' ? base.type.element : base.type;
      return `${args[0]}.${struct.kind === 'struct' && key.kind === 'literal' ? struct.fields[Number(key.value)].name : args[1]}`;
    }
    case 'case': {
      const word = (i: number): string => (i % 2 === 1 ? 'THEN' : i === args.length - 1 ? 'ELSE' : 'WHEN');
      return `CASE ${args.map((arg, i) => `${word(i)} ${arg}`).join(' ')} END`;
    }
    default:
      return `${name}(${args.join(', ')})`;
  }
}

export function describeLiteral({ type, value }: Pick<Literal, 'type' | 'value'>, style: TextStyle): string {
  if (value === null) return style.plan ? 'null' : 'NULL';
  const json = toJson(value, type, style.timeZone);
  if (typeof json === 'object') return JSON.stringify(json);
  if ((type.kind === 'double' || type.kind === 'float') && /^-?\d+$/.test(String(json))) return `${json}.0`;
  const quoted = !style.plan && (type.kind === 'date' || type.kind === 'timestamp');
  return quoted ? `${type.kind.toUpperCase()} '${json}'` : String(json);
}

export function describeOrder({ expr, descending, nullsFirst }: SortOrder, style: TextStyle): string {
  return `${describeExpr(expr, style)} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
}

function describeWindow({ partitionBy, orderBy, frame }: WindowExpr, style: TextStyle): string {
  const bound = (edge: Bound): string =>
    edge.kind === 'current'
      ? 'CURRENT ROW'
      : `${edge.offset ? describeLiteral(edge.offset, style) : 'UNBOUNDED'} ${edge.kind.toUpperCase()}`;
  return [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((key) => describeExpr(key, style)).join(', ')}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map((order) => describeOrder(order, style)).join(', ')}`,
    frame && `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start)} AND ${bound(frame.end)}`,
  ]
    .filter(Boolean)
    .join(' ');
}
