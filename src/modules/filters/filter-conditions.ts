// An analysis run's filters, as conditions in SQL.
import { phrase } from '../../engine';
import { clause, idLiteral, sql, stringLiteral, subquery } from '../script/sql-text';
import type { FilteredScript, Filters } from './filter-parameters';
import { separatorHint } from './unmatched-filters';

/** The filters that share a WHERE clause, by the clause's placeholder. Each has its own value as a placeholder. */
export const FILTER_CONDITIONS = {
  rowFilters: {
    where: '${where}',
    excludeUsers: 'NOT coalesce(user_id IN (${excludeUsers}), false)',
  },
  userFilters: {
    startAge: 'age >= ${startAge}',
    endAge: 'age <= ${endAge}',
    professionals: 'professional IN (${professionals})',
    cities: 'city IN (${cities})',
    sex: 'sex IN (${sex})',
  },
} as const;

type Clause = keyof typeof FILTER_CONDITIONS;

const USER_KEYS = Object.keys(
  FILTER_CONDITIONS.userFilters,
) as (keyof typeof FILTER_CONDITIONS.userFilters)[];

/** Each is followed by its date, in quotes. */
export const DATE_CONDITIONS = { startDate: 'date >= DATE', endDate: 'date <= DATE' } as const;

/** Something that a session must have done at least once. */
export interface Behaviour {
  readonly name: string;
  readonly condition: string;
}

/** The first filter that needs user_info. */
export function userKeyOf(parameters: Filters): string | undefined {
  return USER_KEYS.find((key) => [parameters[key] ?? []].flat().length > 0);
}

export function dateRange(script: FilteredScript): string {
  const { parameters } = script.context;
  const conditions = (['startDate', 'endDate'] as const).flatMap((key) =>
    parameters[key] ? [`${DATE_CONDITIONS[key]} '${parameters[key]}'`] : [],
  );
  return script.value('dateRange', clause('WHERE', conditions));
}

export function behavioursOf(script: FilteredScript): Behaviour[] {
  const { context, warnings } = script;
  const { keywords, categoryIds } = context.parameters;
  const categories = categoryIds.flatMap((id) => {
    const literal = idLiteral(id, context.idTypes.category);
    if (!literal)
      warnings.push(
        phrase("No session clicked the category {id}: this log's category ids are all integers.{hint}", {
          id: JSON.stringify(id),
          hint: separatorHint(id),
        }),
      );
    return literal ?? [];
  });
  return [
    ...(keywords.length > 0
      ? [
          {
            name: 'searched',
            condition: isIn(script, 'search_keyword', 'keywords', keywords.map(stringLiteral)),
          },
        ]
      : []),
    ...(categoryIds.length > 0
      ? [{ name: 'clicked', condition: isIn(script, 'click_category_id', 'categoryIds', categories) }]
      : []),
  ];
}

/** The WHERE clause of the filters that have a value, which is SQL. Empty if none has. */
export function whereClause<Name extends Clause>(
  script: FilteredScript,
  name: Name,
  values: Record<keyof (typeof FILTER_CONDITIONS)[Name], string | undefined>,
): string {
  const conditions = Object.entries(FILTER_CONDITIONS[name]).flatMap(([key, condition]) => {
    const value = values[key as keyof typeof values];
    return value ? [condition.split(`\${${key}}`).join(value)] : [];
  });
  return conditions.length > 0 ? script.value(name, clause('WHERE', conditions)) : '';
}

/** The join that keeps the rows whose `user` is among the chosen, or nothing if all are. */
export function ofChosenUsers(script: FilteredScript, user: string): string {
  const { startAge, endAge, professionals, cities, sex } = script.context.parameters;
  const listed = (texts: readonly string[]): string => texts.map(stringLiteral).join(', ');
  const where = whereClause(script, 'userFilters', {
    startAge: startAge?.toString(),
    endAge: endAge?.toString(),
    professionals: listed(professionals),
    cities: listed(cities),
    sex: listed(sex),
  });
  const chosen = subquery(sql`
    SELECT user_id
    FROM user_info
    ${where}`);
  return where && `LEFT SEMI JOIN ${chosen} AS u ON ${user} = u.user_id`;
}

function isIn(script: FilteredScript, column: string, blank: string, literals: readonly string[]): string {
  return `${column} IN (${script.value(blank, literals.join(', ') || 'NULL')})`;
}
