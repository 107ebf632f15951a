// GROUP BY, with ROLLUP, CUBE and GROUPING SETS spelt out as lists of sets.
import type { ParserRuleContext } from 'antlr4ng';
import * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import type { Expression, GroupBy } from '../../contract/ast';
import { readExpression } from './expressions';
import { sure, unsupported } from './tree';

const MAX_GROUPING_SETS = 4096;

type Sets = number[][];

export function readGroupBy(node: G.AggregationClauseContext): GroupBy {
  const keys: Expression[] = [];
  const key = (expression: Expression): number => keys.push(expression) - 1;

  function readSet(set: G.GroupingSetContext): number[] {
    const members = set.expression().map(readExpression);
    const [only] = members;
    const bracketed = members.length === 1 && only.kind === 'row' && only.text.startsWith('(');
    return (bracketed ? only.items.map((item) => item.expression) : members).map(key);
  }

  function readAnalytics(analytics: G.GroupingAnalyticsContext): Sets {
    if (analytics.KW_ROLLUP()) return rollup(analytics.groupingSet().map(readSet));
    if (analytics.KW_CUBE()) return cube(node, analytics.groupingSet().map(readSet));
    return (analytics.children ?? []).flatMap((child) => {
      if (child instanceof G.GroupingAnalyticsContext) return readAnalytics(child);
      return child instanceof G.GroupingSetContext ? [readSet(child)] : [];
    });
  }

  const listed = node.expression().map((expression) => [key(readExpression(expression))]);
  if (node.KW_ROLLUP()) return { keys, sets: rollup(listed) };
  if (node.KW_CUBE()) return { keys, sets: cube(node, listed) };
  if (node.KW_SETS()) return { keys, sets: node.groupingSet().map(readSet) };
  const factors = node.groupByClause().map((clause) => {
    const analytics = clause.groupingAnalytics();
    return analytics ? readAnalytics(analytics) : [[key(readExpression(sure(clause.expression())))]];
  });
  const plain = node.groupByClause().every((clause) => !clause.groupingAnalytics());
  return plain ? { keys } : { keys, sets: product(node, factors) };
}

function rollup(members: Sets): Sets {
  return [...members.map((_, dropped) => members.slice(0, members.length - dropped).flat()), []];
}

function cube(node: ParserRuleContext, members: Sets): Sets {
  return product(
    node,
    members.map((member) => [member, []]),
  );
}

function product(node: ParserRuleContext, factors: readonly Sets[]): Sets {
  if (factors.reduce((count, sets) => count * sets.length, 1) > MAX_GROUPING_SETS) {
    throw unsupported(node, `A GROUP BY with more than ${MAX_GROUPING_SETS} grouping sets`);
  }
  return factors.reduce((all, sets) => all.flatMap((left) => sets.map((right) => [...left, ...right])), [[]]);
}
