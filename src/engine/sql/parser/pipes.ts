// What follows `|>`. Each operator is parsed as the clause of a SELECT that has the same syntax. That query may go on
// with set operators, ORDER BY and LIMIT, which then apply to the operator's result.
import type { Token } from 'antlr4ng';
import { SparkSqlLexer as Lexer } from 'dt-sql-parser/dist/lib/spark/SparkSqlLexer.js';
import type { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import type {
  ColumnName,
  Organization,
  PipeOperator,
  Query,
  QueryBody,
  Relation,
  Select,
  SelectItem,
} from '../../contract/ast';
import { parseAll } from './grammar';
import { standIn, type PipeTokens } from './pipe-tokens';
import { NO_ORGANIZATION, readQuery, selectAll } from './queries';
import { errorAt, positionOf } from './tokens';

const RELATION_WORDS = /^(as|tablesample|pivot|unpivot|join|inner|cross|left|right|full|semi|anti|natural)$/;
const CLAUSE_WORDS = /^(where|order|sort|distribute|cluster|limit|offset|union|intersect|except|minus)$/;

export function readPipeline(head: QueryBody, at: Token, operators: readonly PipeTokens[]): QueryBody {
  return selectAll(operators.flatMap(withOneOrdering).reduce(readOperator, asRelation(head, at)));
}

/** In `|> SORT BY a DISTRIBUTE BY b` the second clause is the query's own, which comes to another operator. */
function withOneOrdering({ tokens, end }: PipeTokens): PipeTokens[] {
  const startsOrdering = (i: number): boolean =>
    tokens[i + 1]?.type === Lexer.KW_BY && CLAUSE_WORDS.test(tokens[i].text?.toLowerCase() ?? '');
  const [first, second] = outsideBrackets(tokens).filter(startsOrdering);
  if (first !== 0 || second === undefined) return [{ tokens, end }];
  return [
    { tokens: tokens.slice(0, second), end: standIn(tokens[second], Lexer.EOF) },
    { tokens: tokens.slice(second), end },
  ];
}

function hasRowClauses({ where, groupBy, having }: Select): boolean {
  return Boolean(where ?? groupBy ?? having);
}

/** A bare FROM keeps its tables' names in scope. */
function asRelation(body: QueryBody, at: Token): Relation {
  if (body.kind === 'select' && body.from && !hasRowClauses(body) && !body.distinct) {
    const [{ expression }, ...others] = body.items;
    const plainStar =
      expression.kind === 'star' && expression.qualifier.length + expression.except.length === 0;
    if (plainStar && others.length + body.hints.length === 0) return body.from;
  }
  const position = positionOf(at);
  return { position, kind: 'query', query: { position, ctes: [], body, organization: NO_ORGANIZATION } };
}

function misuse(at: Token, advice: string): ShufflebookError {
  return errorAt(at, 'syntax', reason('INVALID_PIPE_OPERATOR', advice));
}

function oneAtATime(at: Token): ShufflebookError {
  return misuse(at, 'This operator has a clause that it does not take. Put `|>` before each operator.');
}

function parse(at: Token, opening: readonly number[], tokens: readonly Token[], end: Token): Query {
  const all = [...opening.map((type) => standIn(at, type)), ...tokens, end];
  return readQuery(parseAll(all, (parser) => parser.query()));
}

function readOperator(input: Relation, { tokens, end }: PipeTokens): Relation {
  const [first = end, ...rest] = tokens;
  const word = (first.text ?? '').toLowerCase();
  const pipe = (operator: PipeOperator, child = input): Relation => piped(child, operator, first);
  const asList = (list: readonly Token[], until = end): Query => parse(first, [Lexer.KW_SELECT], list, until);
  const itemsOf = (select: Select): readonly SelectItem[] => {
    if (select.from || select.distinct || hasRowClauses(select)) throw oneAtATime(first);
    return select.items;
  };

  if (RELATION_WORDS.test(word) || CLAUSE_WORDS.test(word)) {
    const opening = [Lexer.KW_SELECT, Lexer.ASTERISK, Lexer.KW_FROM, Lexer.BACKQUOTED_IDENTIFIER];
    const query = parse(first, opening, tokens, end);
    if ('inputs' in query.body && query.body.inputs.slice(1).some(({ kind }) => kind === 'intersect'))
      throw misuse(first, 'Put `|>` before INTERSECT, or brackets around its two sides.');
    return continued(query, first, ({ from, where, groupBy, having }) => {
      if (!from || groupBy || having || (where && word !== 'where')) throw oneAtATime(first);
      if (where) return pipe({ kind: 'where', condition: where });
      return RELATION_WORDS.test(word) ? grafted(from, input, first) : input;
    });
  }
  switch (word) {
    case 'select': {
      const query = parse(first, [], tokens, end);
      return continued(query, first, (select) => {
        if (select.from || select.where || select.having) throw oneAtATime(first);
        return pipe({ kind: 'select', select });
      });
    }
    case 'extend':
      return continued(asList(rest), first, (select) =>
        pipe({ kind: 'extend', items: itemsOf(select), windows: select.windows }),
      );
    case 'drop':
      return continued(asList(rest), first, (select) =>
        pipe({ kind: 'drop', columns: itemsOf(select).map((item) => columnName(item, first)) }),
      );
    case 'set':
      return continued(asList(asPairs(rest, first)), first, (select) =>
        itemsOf(select).reduce((child, { expression: value, aliases }, i, items) => {
          if (i % 2 === 0) return child;
          if (aliases.length > 0) throw oneAtATime(first);
          return pipe({ kind: 'set', column: columnName(items[i - 1], first), value }, child);
        }, input),
      );
    case 'aggregate': {
      const split = outsideBrackets(rest).find(
        (i) => rest[i].type === Lexer.KW_GROUP && rest[i + 1]?.type === Lexer.KW_BY,
      );
      if (split === undefined)
        return continued(asList(rest), first, (select) =>
          pipe({ kind: 'aggregate', items: itemsOf(select), keys: [] }),
        );
      const keys = rest.slice(split + 2);
      refuseGroupingSets(keys);
      const list = split > 0 ? asList(rest.slice(0, split), standIn(rest[split], Lexer.EOF)) : undefined;
      if (list && (list.body.kind !== 'select' || organizes(list.organization))) throw oneAtATime(first);
      const items = list?.body.kind === 'select' ? itemsOf(list.body) : [];
      return continued(asList(keys), first, (select) =>
        pipe({ kind: 'aggregate', items, keys: itemsOf(select) }),
      );
    }
    default:
      throw misuse(
        first,
        'After `|>` comes SELECT, EXTEND, SET, DROP, AS, WHERE, AGGREGATE, a join, a set operator, ORDER BY, LIMIT, PIVOT, UNPIVOT or TABLESAMPLE.',
      );
  }
}

function piped(child: Relation, operator: PipeOperator, at: Token): Relation {
  return { position: positionOf(at), kind: 'pipe', child, operator };
}

function organizes({ orderBy, sortBy, distributeBy, limit, offset }: Organization): boolean {
  return orderBy.length + sortBy.length + distributeBy.length > 0 || Boolean(limit ?? offset);
}

/** The query, with the operator that its first SELECT stands for in the place of that SELECT. */
function continued({ body, organization }: Query, at: Token, read: (select: Select) => Relation): Relation {
  const replaced = (part: QueryBody): QueryBody => {
    if (part.kind === 'nested') throw oneAtATime(at);
    if (part.kind !== 'select') return { ...part, inputs: part.inputs.with(0, replaced(part.inputs[0])) };
    return selectAll(read({ ...part, windows: new Map([...part.windows, ...organization.windows]) }));
  };
  const result = asRelation(replaced(body), at);
  return organizes(organization) ? piped(result, { kind: 'organize', organization }, at) : result;
}

/** The one step of a FROM clause, over the input instead of the table that stood in for it. */
function grafted(step: Relation, input: Relation, at: Token): Relation {
  if (step.kind === 'join' && step.left.kind === 'table') return { ...step, left: input, written: undefined };
  if (step.kind === 'alias' && step.child.kind === 'unpivot')
    return { ...step, child: grafted(step.child, input, at) };
  if ('child' in step && step.child?.kind === 'table') return { ...step, child: input, written: undefined };
  throw oneAtATime(at);
}

function columnName({ expression, aliases }: SelectItem, at: Token): ColumnName {
  if (expression.kind === 'name' && expression.parts.length === 1 && aliases.length === 0) return expression;
  throw misuse(at, 'SET and DROP take the plain names of columns, without a table or a field.');
}

function outsideBrackets(tokens: readonly Token[]): number[] {
  let depth = 0;
  return [...tokens.keys()].filter((i) => {
    const { type } = tokens[i];
    if (type === Lexer.LEFT_PAREN) depth++;
    if (type === Lexer.RIGHT_PAREN) depth--;
    return depth === 0;
  });
}

/** `a = x, b = y` as the list `a, x, b, y`. */
function asPairs(tokens: readonly Token[], at: Token): Token[] {
  const outside = outsideBrackets(tokens);
  const later = outside.find(
    (i) =>
      tokens[i].type === Lexer.KW_BY ||
      [Lexer.KW_UNION, Lexer.KW_INTERSECT, Lexer.KW_EXCEPT, Lexer.KW_MINUS].includes(tokens[i].type),
  );
  const commas = outside.filter((i) => tokens[i].type === Lexer.COMMA && i < (later ?? Infinity));
  const signs = [-1, ...commas].map((i) => i + 2);
  if (signs.some((i) => tokens[i]?.type !== Lexer.EQ))
    throw misuse(at, 'SET takes `column = value`, where the column has no table or field.');
  return tokens.map((token, i) => (signs.includes(i) ? standIn(token, Lexer.COMMA) : token));
}

function refuseGroupingSets(keys: readonly Token[]): void {
  const found = keys.find(
    ({ type }, i) =>
      (type === Lexer.KW_ALL && i === 0) ||
      ([Lexer.KW_ROLLUP, Lexer.KW_CUBE, Lexer.KW_SETS].includes(type) &&
        (keys[i + 1]?.type === Lexer.LEFT_PAREN || keys[i - 1]?.type === Lexer.KW_WITH)),
  );
  if (found)
    throw misuse(
      found,
      'AGGREGATE takes no ALL, ROLLUP, CUBE or GROUPING SETS. List the keys, or use a SELECT.',
    );
}
