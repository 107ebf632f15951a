import { MAX_LOGGED_SQL } from '../contract/logged-plan';
import { joinsIn } from './join-syntax';
import type { CacheRewrite, JoinRewrite, KeyRewrite, Rewrite } from '../diagnosis/rewrite';
import { combineEdits, windowEdits } from './rewrite-aggregate';
import { joinEdits } from './rewrite-join';
import { edited, queriesIn, quoted, sameName, tablesIn, type Edit, type ScriptStatement } from './sql-source';

/**
 * What takes the place of each statement, which may be more than one. Undefined if the script does not have exactly one
 * place for the rewrite, as when the join is in a view from elsewhere, or if the result might change.
 */
export function rewritten(script: readonly ScriptStatement[], rewrite: Rewrite): string[][] | undefined {
  if (rewrite.kind === 'cache') return withCache(script, rewrite);
  const ran = script.filter(({ text }) => isLoggedAs(text, rewrite.statement));
  const placesIn = (
    statements: readonly ScriptStatement[],
  ): { statement: ScriptStatement; edits?: Edit[] }[] =>
    statements.flatMap((statement) => editsIn(statement, rewrite).map((edits) => ({ statement, edits })));
  const own = placesIn(ran);
  const places =
    own.length > 0 ? own : placesIn(script.filter(({ syntax }) => syntax?.kind === 'create-view'));
  if (places.length !== 1) return undefined;
  const [{ statement, edits }] = places;
  const text = edits && edited(statement.text, edits);
  return text === undefined ? undefined : script.map((one) => [one === statement ? text : one.text]);
}

/** The log keeps only the start of a long statement. */
function isLoggedAs(text: string, logged: string): boolean {
  return text.slice(0, MAX_LOGGED_SQL) === logged;
}

function editsIn(
  { text, syntax }: ScriptStatement,
  rewrite: JoinRewrite | KeyRewrite,
): (Edit[] | undefined)[] {
  if ('keys' in rewrite) return joinsIn(syntax, rewrite).map((join) => joinEdits(join, rewrite, text));
  return (rewrite.kind === 'window' ? windowEdits : combineEdits)(syntax, rewrite, text);
}

/** Caches a view that all the statements read, just before the first of them. Plans do not name views. */
function withCache(
  script: readonly ScriptStatement[],
  { statements, stored }: CacheRewrite,
): string[][] | undefined {
  const readers = script.filter(({ text }) => statements.some((logged) => isLoggedAs(text, logged)));
  const [first = [], ...rest] = readers.map(({ syntax }) => {
    const others = [...stored, ...queriesIn(syntax).flatMap(({ ctes }) => ctes.map(({ name }) => name))];
    return tablesIn(syntax)
      .flatMap(({ name }) => (name.length === 1 ? name : []))
      .filter((name) => !others.some((other) => sameName(other, name)));
  });
  const view = first.find((name) => rest.every((names) => names.some((other) => sameName(other, name))));
  if (view === undefined) return undefined;
  return script.map((one) => (one === readers[0] ? [`CACHE TABLE ${quoted(view)}`, one.text] : [one.text]));
}
