// Expressions as terms, where the columnar kernels give exactly what DuckDB would.
import { canCompare, isNumber, canBeKey } from '../../contract/columnar-types';
import type { Kernel, Order, Term } from '../../contract/steps';
import { BIGINT, BOOLEAN, sameType, typeName, type DataType } from '../../core/types';
import { conjuncts } from '../../sql/plan/build';
import type { Attribute, Expr, Literal, ScalarCall, SortOrder } from '../../contract/plan/expression';
import { sizeOf } from '../../sql/plan/expression-tree';
import { isIntegral } from '../../core/type-classes';
import { fixedOffset } from '../../core/time/zones';
import { lookupTerm } from './lookups';
import { need, orUnsupported, Unsupported } from './unsupported';

/** Each part of an expression takes an array as long as the input. */
const MOST_PARTS = 300;
const HOUR = 3_600_000_000;
/** One character that means itself in a regular expression. */
const DELIMITER = /^[\w ,;:/#=&@-]$/;

const SYNONYMS: Readonly<Record<string, Kernel>> = {
  '==': '=',
  '!': 'not',
  mod: '%',
  if: 'case',
  nvl: 'coalesce',
  ifnull: 'coalesce',
};

type Test = (argumentType: DataType, resultType: DataType) => boolean;
const always: Test = () => true;
const plainNumber: Test = (type, result) =>
  type.kind === result.kind && (isIntegral(type) || type.kind === 'double');
const integer: Test = (type) => isIntegral(type);

/** The functions that are a kernel of the same name, and the arguments that it takes. */
const KERNELS = new Map<string, Test>(
  Object.entries({
    '+ - * / try_divide': plainNumber,
    'div % pmod': integer,
    '= <=> < <= > >=': canCompare,
    'least greatest': (type) => isNumber(type) && type.kind !== 'double',
    'and or not isnull isnotnull coalesce struct hash': always,
  } satisfies Record<string, Test>).flatMap(([names, test]) => names.split(' ').map((name) => [name, test])),
);

export function kernel(name: Kernel, type: DataType, ...args: Term[]): Term {
  return { kind: 'call', name, type, args };
}

export function long(value: number): Term {
  return { kind: 'literal', type: BIGINT, value: BigInt(value) };
}

export function columnTerms(columns: readonly { readonly type: DataType }[], first = 0): Term[] {
  return columns.map(({ type }, i) => ({ kind: 'column', type, index: first + i }));
}

/** Makes the terms of an operator with these input columns. Each method throws `UNSUPPORTED` if it cannot. */
export class Terms {
  constructor(
    private readonly input: readonly Attribute[],
    private readonly subqueries: ReadonlyMap<number, Literal>,
  ) {}

  readonly of = (expr: Expr): Term => {
    need(sizeOf(expr) <= MOST_PARTS, `An expression of more than ${MOST_PARTS} parts`);
    const { type } = expr;
    if (expr.kind === 'literal') return { kind: 'literal', type, value: expr.value };
    if (expr.kind === 'call') {
      const args = expr.args.map(this.of);
      const term = orUnsupported(() => callTerm(expr, args));
      need(!(term instanceof Unsupported), `This call of \`${expr.name}\``);
      return term;
    }
    const value = expr.kind === 'subquery' ? this.subqueries.get(expr.id) : undefined;
    if (value) return this.of(value);
    const index = expr.kind === 'attribute' ? this.input.findIndex(({ id }) => id === expr.id) : -1;
    need(index >= 0, `A ${expr.kind} expression`);
    return { kind: 'column', type, index };
  };

  readonly key = (expr: Expr): Term => {
    need(canBeKey(expr.type), `A key of type ${typeName(expr.type).toUpperCase()}`);
    return this.of(expr);
  };

  readonly order = ({ expr, descending, nullsFirst }: SortOrder): Order => {
    need(canCompare(expr.type), `Ordering by ${typeName(expr.type).toUpperCase()}`);
    return { key: this.of(expr), descending, nullsFirst };
  };

  /** The parts of an AND, with one test for all the bounds of a column. */
  conditions(condition: Expr | undefined): Term[] {
    const terms: Term[] = [];
    for (const term of conjuncts(condition).map(this.of)) {
      const column = boundedColumn(term);
      const at = column === undefined ? -1 : terms.findIndex((other) => boundedColumn(other) === column);
      const other = terms[at];
      if (at < 0) terms.push(term);
      else if (other.kind !== 'between') terms[at] = term;
      else if (term.kind === 'between')
        terms[at] = { ...term, low: Math.max(term.low, other.low), high: Math.min(term.high, other.high) };
    }
    return terms;
  }
}

/** The column that a term holds within bounds, or only to be not null. */
function boundedColumn(term: Term): number | undefined {
  const isNotNull = term.kind === 'call' && term.name === 'isnotnull';
  const value = isNotNull ? term.args[0] : term.kind === 'between' ? term.value : undefined;
  return value?.kind === 'column' ? value.index : undefined;
}

function callTerm({ name: given, type, binding }: ScalarCall, args: readonly Term[]): Term {
  const { builtIn } = binding;
  need(builtIn && args.length > 0, 'This call');
  if (binding.kernel) return { kind: 'js', type, kernel: binding.kernel, args };
  const name = Object.hasOwn(SYNONYMS, given) ? SYNONYMS[given] : given;
  const [first, second] = args;
  switch (name) {
    case 'cast':
    case 'to_date':
      need(args.length === 1, 'This call');
      return castTerm(first, type, builtIn.timeZone);
    case 'unix_micros':
    case 'unix_date':
      return kernel('cast', type, first);
    case 'hour':
      return kernel('pmod', type, localUnits(first, HOUR, BIGINT, builtIn.timeZone), long(24));
    case 'getfield':
      need(first.type.kind === 'struct' && second.kind === 'literal', 'This call');
      return { kind: 'field', type, struct: first, index: Number(second.value) };
    case 'in':
      need(canBeKey(first.type) && args.slice(1).every(({ kind }) => kind === 'literal'), 'This call');
      return kernel(name, type, ...args);
    case 'xxhash64':
      need(args.length === 1 && first.type.kind === 'string', 'This call');
      return kernel(name, type, first);
    case 'like':
    case 'rlike':
      need(args.length === 2 && second.kind === 'literal' && typeof second.value === 'string', 'This call');
      return {
        kind: 'like',
        type,
        value: first,
        parts: (name === 'like' ? likeParts : rlikeParts)(second.value),
      };
    case 'case':
      return lookupTerm(args, type) ?? kernel(name, type, ...args);
    case 'named_struct':
      return kernel('struct', type, ...args.filter((_, i) => i % 2 === 1));
    case 'nullif':
      need(second.kind === 'literal' && sameType(first.type, second.type) && canCompare(type), 'This call');
      return kernel(name, type, first, second);
    case 'sort_array':
      need(args.length === 1 && type.kind === 'array' && canCompare(type.element), 'This call');
      return kernel(name, type, first);
    case 'array_join':
      need(args.length === 2 && second.kind === 'literal' && second.value !== null, 'This call');
      return kernel(name, type, first, second);
    case 'concat':
    case '||':
      need(type.kind === 'string', 'This call');
      return kernel('concat', type, ...args);
    case 'split':
      need(
        args.length === 2 && second.kind === 'literal' && DELIMITER.test(String(second.value)),
        'This call',
      );
      return kernel(name, type, first, second);
    default:
      need(
        args.every((arg) => KERNELS.get(name)?.(arg.type, type)),
        'This call',
      );
      return boundsTerm(name, first, second) ?? kernel(name as Kernel, type, ...args);
  }
}

/** A comparison of an integer, date or timestamp with a literal. */
function boundsTerm(operator: string, value: Term, other: Term | undefined): Term | undefined {
  if (other?.kind !== 'literal' || other.value === null || !isNumber(value.type) || !canBeKey(value.type))
    return undefined;
  const bound = Number(other.value);
  const bounds = {
    '=': [bound, bound],
    '<': [-Infinity, bound - 1],
    '<=': [-Infinity, bound],
    '>': [bound + 1, Infinity],
    '>=': [bound, Infinity],
  }[operator];
  if (!bounds || Math.abs(bound) >= Number.MAX_SAFE_INTEGER) return undefined;
  return { kind: 'between', type: BOOLEAN, value, low: bounds[0], high: bounds[1] };
}

function likeParts(pattern: string): string[] {
  need(!/[_\\]/.test(pattern), 'This call');
  return pattern.split('%');
}

/** `^[^a]*a[^b]*b` finds letters in their order, as `%a%b%` does, but does not make Spark backtrack. */
function rlikeParts(pattern: string): string[] {
  need(/^\^(?:\[\^(\p{L})\]\*\1)+$/u.test(pattern), 'This call');
  return ['', ...Array.from(pattern.matchAll(/\*(.)/gu), ([, letter]) => letter), ''];
}

function castTerm(value: Term, type: DataType, timeZone: string): Term {
  const from = value.type;
  if (from.kind === type.kind && (isNumber(type) || type.kind === 'string')) return value;
  if (type.kind === 'date') return localUnits(value, 24 * HOUR, type, timeZone);
  need(castsPlainly(from, type), 'This call');
  return kernel('cast', type, value);
}

function castsPlainly(from: DataType, to: DataType): boolean {
  if (from.kind === 'array' && to.kind === 'array') return castsPlainly(from.element, to.element);
  if (from.kind === 'string') return isIntegral(to);
  return isIntegral(from) && (isIntegral(to) || to.kind === 'string' || to.kind === 'double');
}

/** The whole hours or days since 1970 that a timestamp's clock shows. */
function localUnits(time: Term, micros: number, type: DataType, timeZone: string): Term {
  const offset = { timestamp: fixedOffset(timeZone), timestamp_ntz: 0 }[time.type.kind as string];
  need(offset !== undefined, 'This call');
  const local = offset === 0 ? time : kernel('+', BIGINT, time, long(offset * 1_000_000));
  return kernel('floor_div', type, local, long(micros));
}
