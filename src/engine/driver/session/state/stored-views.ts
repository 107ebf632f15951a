// A stored view is a table without files that has its definition among its properties, as in a Hive metastore.
import { ShufflebookError } from '../../../core/errors';
import type { StatementContext, View, ViewBinding } from '../../../sql/analyser/context';
import { analyse } from '../../../sql/analyser/queries';
import { presumedOutput } from '../../../sql/analyser/views';
import { parseQuery } from '../../../sql/parser';
import type { TableInfo } from '../../../contract/catalog';

export const VIEW_TEXT = 'view.text';

/** A `ViewBinding` as JSON. A view that lacks it gets it from `withBinding`. */
const VIEW_BINDING = 'view.binding';

export function isView(table: TableInfo): boolean {
  return Object.hasOwn(table.properties, VIEW_TEXT);
}

export function isUnboundView(table: TableInfo): boolean {
  return isView(table) && !Object.hasOwn(table.properties, VIEW_BINDING);
}

export function viewProperties(text: string, binding: ViewBinding): Record<string, string> {
  return { [VIEW_TEXT]: text, [VIEW_BINDING]: JSON.stringify(binding) };
}

export function storedView(table: TableInfo): View {
  const { properties, schema } = table;
  return {
    kind: 'view',
    temporary: false,
    query: parseQuery(properties[VIEW_TEXT]),
    columns: schema.map((field) => field.name),
    binding: isUnboundView(table) ? undefined : (JSON.parse(properties[VIEW_BINDING]) as ViewBinding),
    temporaryViews: [],
  };
}

/**
 * Migrates a view that was stored with its text alone, by binding it to the columns that it has now. Its settings were
 * never recorded, so they go on following the session. Undefined while its query cannot be analysed.
 */
export function withBinding(table: TableInfo, context: StatementContext): TableInfo | undefined {
  try {
    const view = storedView(table);
    const output = presumedOutput(view, analyse(view.query, context));
    return (
      output && {
        ...table,
        schema: output.map(({ type }, i) => ({ name: view.columns[i], type })),
        properties: {
          ...table.properties,
          ...viewProperties(table.properties[VIEW_TEXT], { output, settings: {} }),
        },
      }
    );
  } catch (error) {
    if (error instanceof ShufflebookError) return undefined;
    throw error;
  }
}
