// From a piece of advice to the text of a compare cell that tries it.
import type { Advice, Fix, Json } from '../../engine';
import type { RunSubject } from '../state/run-subject';

const ORIGINAL = 'As it ran';
/** Without this setting a cache keeps all 200 shuffle partitions, and reading it costs more than it saves. */
const COALESCED_CACHE = 'SET spark.sql.optimizer.canChangeCachedPlanOutputPartitioning = true;';

/** Whether the comparison has a fix in it, rather than a copy for the user to change. */
export function hasFix(advice: Advice, subject: RunSubject): boolean {
  return subject.kind === 'module' || usable(advice, subject).length > 0;
}

export function fixSource(advice: Advice, subject: RunSubject): string {
  const fixes = usable(advice, subject);
  const sections =
    subject.kind === 'module' ? moduleSections(advice, fixes, subject) : codeSections(fixes, subject);
  return sections.map((lines) => lines.filter(Boolean).join('\n')).join('\n\n');
}

function usable({ fixes }: Advice, { kind }: RunSubject): Fix[] {
  return fixes.filter((fix) => fix.kind === 'settings' || kind === 'sql');
}

function moduleSections(
  { kind }: Advice,
  fixes: readonly Fix[],
  { module, strategy, param }: RunSubject & { kind: 'module' },
): string[][] {
  const json = Object.keys(param).length > 0 ? JSON.stringify(param) : '';
  const variant = (own: string, name: string, settings = ''): string[] => [
    `--- variant module=${module} strategy=${own}: ${name}`,
    settings,
    json,
  ];
  const others = [...(kind === 'skew' || fixes.length === 0 ? ['two-phase'] : []), 'tuned'].filter(
    (name) => name !== strategy,
  );
  return [
    variant(strategy, strategy),
    ...fixes.map((fix) => variant(strategy, fix.name, statementsOf(fix))),
    ...(others.length + fixes.length > 0 ? others : ['baseline']).map((name) => variant(name, name)),
  ];
}

function codeSections(
  fixes: readonly Fix[],
  { kind, source }: RunSubject & { kind: 'sql' | 'js' },
): string[][] {
  const js = kind === 'js' ? ' js' : '';
  const keys = fixes.flatMap((fix) => (fix.kind === 'settings' ? Object.keys(fix.settings) : []));
  // The cell's own SET would undo the fix. The notebook's session has it already, and its views too.
  const own = (key: string): boolean => keys.includes(key);
  const settings: string[] = [];
  const code = source
    .replace(/^[ \t]*SET\s+([\w.]+)\s*=[^;\n]*;[ \t]*\n?/gim, (statement, key: string) => {
      if (kind === 'js' || !own(key)) return statement;
      settings.push(statement.trim());
      return '';
    })
    .replace(/^(\s*CREATE)\s+(TEMP(?:ORARY)?\s+(?:VIEW|FUNCTION)\b(?!\s+IF\b))/gim, '$1 OR REPLACE $2')
    .replace(/^--- /gm, '-- ')
    .trim();
  if (fixes.length === 0 || fixes[0].kind === 'cache') {
    const changed =
      fixes[0]?.kind === 'cache' ? `${COALESCED_CACHE}\n${withCache(code, fixes[0].view)}` : code;
    return [
      [`--- variant${js}: ${ORIGINAL}`, code],
      [`--- variant${js}: ${fixes[0]?.name ?? 'Your fix'}`, changed],
    ];
  }
  return [
    [`--- variant: ${ORIGINAL}`, ...settings],
    ...fixes.map((fix) => [`--- variant: ${fix.name}`, statementsOf(fix)]),
    [`--- shared${js}`, code],
  ];
}

/** Adds CACHE TABLE after the view's definition, if the code has one, since replacing a view drops its cache. */
function withCache(code: string, view: string): string {
  const definition = new RegExp(`\\bVIEW\\s+${view}\\b(?:'(?:\\\\.|[^'\\\\])*'|--.*|[^;'])*;`, 'i').exec(
    code,
  );
  const at = definition ? definition.index + definition[0].length : 0;
  return `${code.slice(0, at)}\nCACHE TABLE ${view};\n${code.slice(at).trimStart()}`.trim();
}

function statementsOf(fix: Fix): string {
  if (fix.kind === 'cache') return `CACHE TABLE ${fix.view};`;
  if (fix.kind === 'settings')
    return Object.entries(fix.settings)
      .map(([key, value]) => `SET ${key} = ${value};`)
      .join('\n');
  const { table, column, key } = fix;
  return `CREATE OR REPLACE TEMP VIEW ${table} AS\nSELECT * FROM default.${table} WHERE NOT (\`${column}\` <=> ${literalOf(JSON.parse(key) as Json)});`;
}

/** Escapes all that could end the string, start a section or name a knob. */
function literalOf(value: Json): string {
  if (typeof value !== 'string') return String(value).toUpperCase();
  const escaped = value.replace(
    /['\\$\p{Cc}\u2028\u2029]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `'${escaped}'`;
}
