// Boolean and arithmetic expressions, as calls of operators.
import type { ParserRuleContext } from 'antlr4ng';
import { reason } from '../../core/reason';
import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import { BOOLEAN, STRING } from '../../core/types';
import type { Expression, SelectItem, SortItem } from '../../contract/ast';
import { literal, readString } from './literals';
import { readPrimary, readStar } from './primaries';
import { readQuery } from './queries';
import { isShift } from './shifts';
import { invalid, nameOf, namesOf, sourceOf, sure, unsupported } from './tree';

/** AND and OR are flat and take any number of terms; other operators nest, and DuckDB recurses over them. */
const MAX_OPERATOR_CHAIN = 200;

export function call(node: ParserRuleContext, name: string, ...args: Expression[]): Expression {
  return { ...sourceOf(node), kind: 'call', name, args };
}

export function stringAt(node: ParserRuleContext, text: string): Expression {
  return { ...sourceOf(node), ...literal(STRING, text) };
}

export function readExpression(node: G.ExpressionContext): Expression {
  return readBoolean(node.booleanExpression());
}

export function readSelectItem(node: G.NamedExpressionContext): SelectItem {
  const star = node.tableAllColumns();
  const expression = star
    ? readStar(star, star.qualifiedName().flatMap(namesOf))
    : readExpression(sure(node.selectExpressionColumnName()).expression());
  const alias = node.errorCapturingIdentifier();
  return { expression, aliases: alias ? [nameOf(alias)] : namesOf(node.identifierList()) };
}

export function readSortItems(node: G.OrderOrSortByClauseContext | null | undefined): SortItem[] {
  return node?.sortItem().map(readSortItem) ?? [];
}

function readSortItem(node: G.SortItemContext): SortItem {
  const descending = node.KW_DESC() !== null;
  const nullsFirst = node.KW_NULLS() ? node.KW_FIRST() !== null : !descending;
  return { expression: readExpression(sure(node.expression())), descending, nullsFirst };
}

export function readBoolean(node: G.BooleanExpressionContext): Expression {
  if (node._operator) {
    const terms: G.BooleanExpressionContext[] = [];
    let rest = node;
    for (; rest._operator?.type === node._operator.type; rest = sure(rest._left))
      terms.push(sure(rest._right));
    const args = [rest, ...terms.reverse()].map(readBoolean);
    return { ...sourceOf(node), kind: 'call', name: node.KW_AND() ? 'and' : 'or', args };
  }
  const [query, value, predicate] = [node.query(), node.valueExpression(), node.predicate()];
  if (query) return { ...sourceOf(node), kind: 'exists', query: readQuery(query) };
  if (!value) return call(node, 'not', readBoolean(node.booleanExpression()[0]));
  return predicate ? readPredicate(node, readValue(value), predicate) : readValue(value);
}

function readPredicate(whole: ParserRuleContext, value: Expression, node: G.PredicateContext): Expression {
  const negated = node.KW_NOT() !== null;
  const make = (name: string, ...args: Expression[]): Expression => call(whole, name, ...args);
  const negate = (test: Expression): Expression => (negated ? make('not', test) : test);
  const operands = node.valueExpression().map((operand) => readValue(operand));
  const list = node.expression().map(readExpression);
  const kind = sure(node._kind?.text).toLowerCase();
  switch (kind) {
    case 'between': {
      const bounds = ['>=', '<='].map((name, i) => ({ ...make(name, value, operands[i]), inBetween: true }));
      return negate(make('and', ...bounds));
    }
    case 'in': {
      const query = node.query();
      if (query) return negate({ ...sourceOf(whole), kind: 'in-subquery', value, query: readQuery(query) });
      return negate({ ...sourceOf(whole), kind: 'call', name: 'in', args: [value, ...list] });
    }
    case 'rlike':
    case 'regexp':
      return negate(make('rlike', value, operands[0]));
    case 'like':
    case 'ilike': {
      const escape = node.stringLit();
      if (!node._quantifier) {
        return negate(
          make(kind, value, operands[0], ...(escape ? [stringAt(escape, readString(escape))] : [])),
        );
      }
      if (list.length === 0) throw invalid(node, reason('EMPTY_PATTERN_LIST', 'Give at least one pattern.'));
      const tests = list.map((pattern) => negate(make(kind, value, pattern)));
      return tests.length === 1 ? tests[0] : make(node.KW_ALL() ? 'and' : 'or', ...tests);
    }
    case 'null':
    case 'unknown':
      return make(negated ? 'isnotnull' : 'isnull', value);
    case 'distinct':
      return negated ? make('<=>', value, operands[0]) : make('not', make('<=>', value, operands[0]));
    default:
      return negate(make('<=>', value, { ...sourceOf(node), ...literal(BOOLEAN, kind === 'true') }));
  }
}

const UNARY: Readonly<Record<string, string>> = { '-': 'negative', '+': 'positive', '~': '~' };
const BINARY: Readonly<Record<string, string>> = { '||': 'concat', '==': '=', '!>': '<=', '!<': '>=' };

export function readValue(node: G.ValueExpressionContext, depth = 0): Expression {
  const primary = node.primaryExpression();
  if (primary) return readPrimary(primary);
  if (depth > MAX_OPERATOR_CHAIN)
    throw unsupported(node, `A chain of more than ${MAX_OPERATOR_CHAIN} operators`);
  const operands = node.valueExpression().map((operand) => readValue(operand, depth + 1));
  const operator = sure(node._operator?.text ?? node.comparisonOperator()?.getText()).toLowerCase();
  if (operands.length === 1) return call(node, UNARY[operator], ...operands);
  const [left, right] = operands;
  // The grammar takes a shift for `&`, but it binds more tightly: `a & b << c` is `a & (b << c)`.
  if (isShift(operator) && node._left?.AMPERSAND() && left.kind === 'call' && left.name === '&')
    return call(node, '&', left.args[0], call(node, operator, left.args[1], right));
  if (operator === '!=' || operator === '<>') return call(node, 'not', call(node, '=', ...operands));
  return call(node, BINARY[operator] ?? operator, ...operands);
}
