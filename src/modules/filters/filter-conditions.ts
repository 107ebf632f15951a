// An analysis run's filters, as conditions in SQL.
import { clause, idLiteral, sql, stringLiteral, subquery } from '../script/sql-text';
import type { FilteredScript, Filters } from './filter-parameters';
import { separatorHint } from './unmatched-filters';

const USER_KEYS = ['startAge', 'endAge', 'professionals', 'cities', 'sex'] as const;
const USER_LISTS = [
  ['professional', 'professionals'],
  ['city', 'cities'],
  ['sex', 'sex'],
] as const;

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
        `No session clicked the category ${JSON.stringify(id)}: this log's category ids are all integers.${separatorHint(id)}`,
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

/** The join that keeps the rows whose `user` is among the chosen, or nothing if all are. */
export function ofChosenUsers(script: FilteredScript, user: string): string {
  const users = userConditions(script);
  const chosen = subquery(sql`
    SELECT user_id
    FROM user_info
    ${clause('WHERE', users)}`);
  return users.length > 0 ? `LEFT SEMI JOIN ${chosen} AS u ON ${user} = u.user_id` : '';
}

function userConditions(script: FilteredScript): string[] {
  const { parameters } = script.context;
  const { startAge, endAge } = parameters;
  return [
    ...(startAge === undefined ? [] : [`age >= ${script.value('startAge', startAge)}`]),
    ...(endAge === undefined ? [] : [`age <= ${script.value('endAge', endAge)}`]),
    ...USER_LISTS.flatMap(([column, key]) =>
      parameters[key].length > 0 ? [isIn(script, column, key, parameters[key].map(stringLiteral))] : [],
    ),
  ];
}

function isIn(script: FilteredScript, column: string, blank: string, literals: readonly string[]): string {
  return `${column} IN (${script.value(blank, literals.join(', ') || 'NULL')})`;
}
