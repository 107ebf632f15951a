// The smallest expressions: names, calls, CASE, casts and the functions with a syntax of their own.
import type { ParserRuleContext } from 'antlr4ng';
import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import type { Call, Expression, FrameBound, WindowSpec } from '../../contract/ast';
import { readDataType } from './data-types';
import {
  call,
  readBoolean,
  readExpression,
  readSelectItem,
  readSortItems,
  readValue,
  stringAt,
} from './expressions';
import { parseAll } from './grammar';
import { NEEDS_CONSTANT } from './identifier-clause';
import { readConstant, readString } from './literals';
import { readQuery } from './queries';
import { castSuffixes, groupOrders, starExceptions, unquoted } from './tokens';
import { nameOf, namesOf, sourceOf, sure, tokensOf, unsupported } from './tree';

export function readStar(node: ParserRuleContext, qualifier: readonly string[]): Expression {
  return { ...sourceOf(node), kind: 'star', qualifier, except: starExceptions.get(sure(node.stop)) ?? [] };
}

export function readPrimary(node: G.PrimaryExpressionContext): Expression {
  const source = sourceOf(node);
  const [constant, path, query, name] = [
    node.constant(),
    node.columnNamePath(),
    node.query(),
    node.functionName(),
  ];
  if (constant) return { ...source, ...readConstant(constant) };
  if (path) return readSuffixes(node, path);
  if (node._base) return readSuffixes(node, sure(node._fieldName), readPrimary(node._base));
  if (node._index) return call(node, '[]', readPrimary(sure(node._value)), readValue(node._index));
  if (node.ASTERISK()) return readStar(node, namesOf(node.qualifiedName()));
  if (query) return { ...source, kind: 'subquery', query: readQuery(query) };
  if (name) {
    if (/^identifier$/i.test(name.getText())) throw unsupported(node, NEEDS_CONSTANT);
    const args = node.functionArgument().map(readArgument);
    const distinct = Boolean(node.setQuantifier()?.KW_DISTINCT());
    return withClauses(node, {
      ...source,
      kind: 'call',
      name: namesOf(name).join('.').toLowerCase(),
      args,
      distinct,
    });
  }
  const expressions = node.expression().map(readExpression);
  if (node.KW_CASE()) return readCase(node, expressions);
  if (node.ARROW())
    return { ...source, kind: 'lambda', parameters: node.identifier().map(nameOf), body: expressions[0] };
  const type = node.dataType();
  if (type) {
    return {
      ...source,
      kind: 'cast',
      child: expressions[0],
      type: readDataType(type),
      mode: node.KW_CAST() ? 'ansi' : 'try',
    };
  }
  if (node.KW_STRUCT() || node.namedExpression().length > 0) {
    return { ...source, kind: 'row', items: node.namedExpression().map(readSelectItem) };
  }
  return sure(node.start).text === '(' ? expressions[0] : readKeywordFunction(node, expressions);
}

export function readArgument(node: G.FunctionArgumentContext): Expression {
  const expression = node.expression();
  if (!expression) throw unsupported(node, 'A named argument');
  return readExpression(expression);
}

/** Dotted names, any of which may stand for a `::type`. */
function readSuffixes(whole: ParserRuleContext, names: ParserRuleContext, base?: Expression): Expression {
  const source = sourceOf(whole);
  let result = base;
  for (const token of tokensOf(names).filter(
    (part) => !/^[.]$/.test(part.text ?? '') && (part.text !== ':' || castSuffixes.has(part)),
  )) {
    const [type, name] = [castSuffixes.get(token), unquoted(token.text ?? '')];
    if (!result) result = { ...source, kind: 'name', parts: [name] };
    else if (type) {
      result = {
        ...source,
        kind: 'cast',
        child: result,
        type: readDataType(parseAll(type, (p) => p.dataType())),
        mode: 'ansi',
      };
    } else if (result.kind === 'name') result = { ...source, kind: 'name', parts: [...result.parts, name] };
    else result = { ...source, kind: 'field', base: result, name };
  }
  return sure(result);
}

function readCase(node: G.PrimaryExpressionContext, expressions: readonly Expression[]): Expression {
  const otherwise = node.KW_ELSE() ? expressions.slice(-1) : [];
  const subject = expressions.length > otherwise.length ? expressions[0] : undefined;
  const branches = node.whenClause().flatMap((clause) => {
    const [condition, result] = clause.expression().map(readExpression);
    return [subject ? call(clause, '=', subject, condition) : condition, result];
  });
  return { ...sourceOf(node), kind: 'call', name: 'case', args: [...branches, ...otherwise] };
}

function readKeywordFunction(node: G.PrimaryExpressionContext, expressions: Expression[]): Expression {
  const keyword = sure(node.start?.text).toLowerCase();
  const values = node.valueExpression().map((value) => readValue(value));
  if (node.getChildCount() === 1) return { ...sourceOf(node), kind: 'name', parts: [keyword] };
  if (node.KW_IDENTIFIER()) throw unsupported(node, NEEDS_CONSTANT);
  if (node._field) return call(node, 'extract', stringAt(node, nameOf(node._field)), ...values);
  if (node._unit || node._invalidUnit) {
    const unit = stringAt(node, node._unit?.getText() ?? readString(sure(node._invalidUnit)));
    return call(node, node._unitsAmount ? 'timestampadd' : 'timestampdiff', unit, ...values);
  }
  if (node.KW_TRIM())
    return call(node, node.KW_LEADING() ? 'ltrim' : node.KW_TRAILING() ? 'rtrim' : 'trim', ...values);
  return withClauses(node, {
    ...sourceOf(node),
    kind: 'call',
    name: keyword,
    args: [...expressions, ...values],
  });
}

function withClauses(node: G.PrimaryExpressionContext, plain: Call): Call {
  const [filter, over] = [node.booleanExpression(), node.windowSpec()];
  const order = groupOrders.get(sure(node.RIGHT_PAREN(0)?.symbol));
  return {
    ...plain,
    withinGroup: order && readSortItems(parseAll(order, (parser) => parser.orderOrSortByClause())),
    filter: filter ? readBoolean(filter) : undefined,
    ignoreNulls: node.KW_IGNORE() !== null,
    over: over ? readWindowSpec(over) : undefined,
  };
}

export function readWindowSpec(node: G.WindowSpecContext): WindowSpec {
  if (node._name) return { kind: 'named', name: nameOf(node._name).toLowerCase() };
  const frame = node.windowFrame();
  const [start, end = { kind: 'current' } as const] = frame?.frameBound().map(readFrameBound) ?? [];
  return {
    kind: 'inline',
    partitionBy: node.expression().map(readExpression),
    orderBy: readSortItems(node.orderOrSortByClause()),
    frame: frame ? { unit: frame.KW_ROWS() ? 'rows' : 'range', start, end } : undefined,
  };
}

function readFrameBound(node: G.FrameBoundContext): FrameBound {
  if (node.KW_CURRENT()) return { kind: 'current' };
  const offset = node.expression();
  return {
    kind: node.KW_PRECEDING() ? 'preceding' : 'following',
    offset: offset ? readExpression(offset) : undefined,
  };
}
