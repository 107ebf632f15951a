// What a session has been told: its settings, database, temporary views and functions. One session can follow another's.
import type { Assignment } from '../../../core/settings/settings';
import type { UserFunction } from '../../../functions/kernels/protocol';
import type { TemporaryView } from './relations';
import type { SessionState } from './statement';

export interface Definitions {
  readonly settings: ReadonlyMap<string, Assignment>;
  readonly database: string;
  readonly views: ReadonlyMap<string, TemporaryView>;
  readonly functions: ReadonlyMap<string, UserFunction>;
}

export function definitionsOf({ settings, relations, functions }: SessionState): Definitions {
  return {
    settings: settings.assignments(),
    database: relations.database,
    views: new Map(relations.views),
    functions: new Map(functions),
  };
}

/** Makes in a session the changes that lead from `before` to `after`, and leaves all else as it is. */
export function applyChanges(state: SessionState, before: Definitions, after: Definitions): void {
  const { settings, relations, functions, caches, runtime } = state;
  for (const key of changedKeys(before.settings, after.settings))
    settings.assign(key, after.settings.get(key));
  if (before.database !== after.database) relations.database = after.database;
  for (const name of changedKeys(before.functions, after.functions)) {
    const code = after.functions.get(name);
    if (functions.delete(name)) caches.invalidate();
    if (code) functions.set(name, code);
  }
  // Each session holds a view's files for itself, in a copy of the view.
  const identity = (view?: TemporaryView): unknown => (view?.kind === 'files' ? view.table : view);
  for (const name of changedKeys(before.views, after.views, identity)) {
    const view = after.views.get(name);
    caches.remove(name);
    if (!view) relations.views.delete(name);
    else if (view.kind !== 'files') relations.views.set(name, view);
    else {
      const release = runtime.catalog.hold(view.table.files.map(({ fileId }) => fileId));
      relations.views.set(name, { ...view, release });
    }
  }
}

function changedKeys<T>(
  before: ReadonlyMap<string, T>,
  after: ReadonlyMap<string, T>,
  identity: (value?: T) => unknown = (value) => value,
): string[] {
  const keys = new Set([...before.keys(), ...after.keys()]);
  return [...keys].filter((key) => identity(before.get(key)) !== identity(after.get(key)));
}
