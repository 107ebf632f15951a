// Expressions as text, in Spark's two styles: in plans, with ids, and as the names of unnamed columns.
import { toJson } from '../../core/values/json';
import { valueText } from '../../core/values/value-text';
import { isDatetime, isInterval, isNested } from '../../core/type-classes';
import { UDF_PREFIX } from '../../contract/frames';
import { sqlTypeName } from '../../core/values/sql-type-name';
import { typeName } from '../../core/types';
import type { Bound, Expr, Literal, SortOrder, WindowExpr } from '../../contract/plan/expression';
import { callName, lambdaName, orderText, VARIABLE } from './call-names';
import { argumentsOf } from './expression-tree';

export interface TextStyle {
  /** With ids and implicit casts. */
  readonly plan: boolean;
  readonly timeZone: string;
  /** Columns as the query spells them, by their names in lower case. */
  readonly spellings?: ReadonlyMap<string, string>;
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

const CAST_FUNCTIONS = /^(boolean|(tiny|small|big)?int|float|double|decimal|string|binary|date|timestamp)$/;

export function describeExpr(expr: Expr, style: TextStyle): string {
  // A column keeps its name through a cast, unless that is part of something larger.
  const isCast = expr.kind === 'call' && /^(try_)?cast$/.test(expr.name);
  return describe(!style.plan && isCast && expr.args[0].kind === 'attribute' ? expr.args[0] : expr, style);
}

function describe(expr: Expr, style: TextStyle): string {
  const of = (part: Expr): string => describe(part, style);
  switch (expr.kind) {
    case 'attribute':
      return style.plan
        ? `${expr.name}#${expr.id}${expr.type.kind === 'bigint' ? 'L' : ''}`
        : (style.spellings?.get(expr.name.toLowerCase()) ?? expr.name);
    case 'variable':
      return style.plan ? `lambda ${expr.name}` : VARIABLE;
    case 'literal':
      return describeLiteral((!style.plan && expr.written) || expr, style);
    case 'lambda':
      if (!style.plan) return lambdaName(of(expr.body), expr.parameters.length);
      return `lambdafunction(${[expr.body, ...expr.parameters].map(of).join(', ')})`;
    case 'aggregate': {
      const filter = expr.filter ? ` FILTER (WHERE ${of(expr.filter)})` : '';
      const args = expr.args.map(of);
      if (!style.plan) return callName(expr.name, args, expr.written, expr.distinct) + filter;
      return `${expr.name}(${expr.distinct ? 'distinct ' : ''}${args.join(', ')})${filter}`;
    }
    case 'window':
      return `${of(expr.call)} OVER (${describeWindow(expr, style)})`;
    case 'subquery': {
      const outer = expr.parameters.map((parameter) => of(parameter.expr)).join(', ');
      const name = { scalar: 'scalar-subquery', exists: 'exists', in: 'list' }[expr.mode];
      if (expr.mode === 'in' && !style.plan)
        return `(${expr.values.map(of).join(', ')} IN (listquery(${outer})))`;
      const text = style.plan ? `${name}#${expr.id} [${outer}]` : `${name.replace('-', '')}(${outer})`;
      return expr.mode === 'in' ? `${expr.values.map(of).join(', ')} IN (${text})` : text;
    }
    case 'call':
      if (!style.plan && expr.name === 'and' && expr.written) {
        const [[value, low], [, high]] = expr.args.map(argumentsOf);
        return `between(${[value, low, high].map(of).join(', ')})`;
      }
      return describeCall(expr, expr.args.map(of), style.plan);
    default:
      if (!style.plan) return callName(expr.name, expr.args.map(of));
      return `${expr.name}(${expr.args.map(of).join(', ')})`;
  }
}

/** Spark parses a chain of ANDs or ORs into a balanced tree. */
function balanced(args: readonly string[], infix: string): string {
  if (args.length === 1) return args[0];
  const half = Math.ceil(args.length / 2);
  return `(${balanced(args.slice(0, half), infix)}${infix}${balanced(args.slice(half), infix)})`;
}

function shiftedTimeName(sign: string, [start, amount]: readonly string[], byInterval: boolean): string {
  return byInterval
    ? `${start} ${sign} ${amount}`
    : `date_${sign === '+' ? 'add' : 'sub'}(${start}, ${amount})`;
}

function describeCall(
  { name, type, implicit, written, args: [base, key] }: Expr & { kind: 'call' },
  args: string[],
  plan: boolean,
): string {
  if (implicit && !plan) return args[0];
  if (written?.kind === 'user-function' && !plan) return callName(name, args, written);
  if (!plan && (name === '+' || name === '-') && isDatetime(type))
    return shiftedTimeName(
      name,
      isDatetime(base.type) ? args : args.toReversed(),
      [base, key].some((part) => isInterval(part.type)),
    );
  if (name.startsWith(UDF_PREFIX)) return `${name.slice(UDF_PREFIX.length)}(${args.join(', ')})`;
  const infix = ` ${name === 'div' ? name : name.toUpperCase()} `;
  if (INFIX.has(name)) return plan ? `(${args.join(infix)})` : balanced(args, infix);
  if (!plan && CAST_FUNCTIONS.test(name) && args.length === 1) return args[0];
  const wrap = (text: string): string => (plan ? text : `(${text})`);
  switch (name) {
    case 'cast':
    case 'try_cast':
      if (plan) return `${name}(${args[0]} as ${typeName(type)})`;
      if (isNested(type)) return args[0];
      return `${name.toUpperCase()}(${args[0]} AS ${sqlTypeName(type)})`;
    case 'not':
      return wrap(`NOT ${args[0]}`);
    case 'negative':
      return plan ? `-${args[0]}` : callName(name, args, written);
    case 'isnull':
    case 'isnotnull':
      return plan ? `${name}(${args[0]})` : `(${args[0]} IS ${name === 'isnull' ? '' : 'NOT '}NULL)`;
    case 'in':
      return wrap(`${args[0]} IN (${args.slice(1).join(plan ? ',' : ', ')})`);
    case 'like':
      return plan ? `${args[0]} LIKE ${args[1]}` : callName(name, args);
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
    case 'to_char':
    case 'to_varchar':
      return `${isDatetime(base.type) ? 'date_format' : 'to_char'}(${args.join(', ')})`;
    default:
      return plan ? `${name}(${args.join(', ')})` : callName(name, args, written);
  }
}

export function describeLiteral({ type, value }: Pick<Literal, 'type' | 'value'>, style: TextStyle): string {
  if (value === null) return style.plan ? 'null' : 'NULL';
  if (!style.plan && type.kind !== 'string') {
    if (value instanceof Uint8Array)
      return `X'${Array.from(value, (byte) => byte.toString(16).padStart(2, '0'))
        .join('')
        .toUpperCase()}'`;
    const text = valueText(value, type, style.timeZone);
    return isDatetime(type) ? `${type.kind.toUpperCase()} '${text}'` : text;
  }
  const json = toJson(value, type, style.timeZone);
  if (typeof json === 'object') return JSON.stringify(json);
  if ((type.kind === 'double' || type.kind === 'float') && /^-?\d+$/.test(String(json))) return `${json}.0`;
  return String(json);
}

export function describeOrder(order: SortOrder, style: TextStyle): string {
  return orderText(describe(order.expr, style), order);
}

/** The frame that Spark fills in. */
function defaultFrame({ call, orderBy }: WindowExpr, style: TextStyle): string {
  if (call.name === 'lag' || call.name === 'lead') {
    const rows = call.args[1] ? describeExpr(call.args[1], style) : '1';
    const offset = call.name === 'lag' ? `-${rows}`.replace(/^--|^-(?=0$)/, '') : rows;
    return `ROWS BETWEEN ${offset} FOLLOWING AND ${offset} FOLLOWING`;
  }
  if (orderBy.length === 0) return 'ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING';
  const byRange = call.kind === 'aggregate' || call.binding.usesFrame || call.name === 'cume_dist';
  return `${byRange ? 'RANGE' : 'ROWS'} BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW`;
}

function describeWindow(window: WindowExpr, style: TextStyle): string {
  const { partitionBy, orderBy, frame } = window;
  const bound = (edge: Bound): string =>
    edge.kind === 'current'
      ? 'CURRENT ROW'
      : `${edge.offset ? describeLiteral(edge.offset, style) : 'UNBOUNDED'} ${edge.kind.toUpperCase()}`;
  return [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((key) => describe(key, style)).join(', ')}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map((order) => describeOrder(order, style)).join(', ')}`,
    frame && `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start)} AND ${bound(frame.end)}`,
    !frame && !style.plan && defaultFrame(window, style),
  ]
    .filter(Boolean)
    .join(' ');
}
