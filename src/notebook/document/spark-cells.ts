// Which of a notebook's cells go into a Spark job, and what to say of the others.
import { t } from '#messages';
import type { SparkCell, SparkCellsRequest } from '../../host/api';
import { boundAbove, namesDefined, namesUsed } from './dependencies';
import { parseKnob } from './knob';
import { givesTable, resultName, type Cell, type PythonCell, type SqlCell } from './notebook-file';
import { codeOf } from './sql-text';
import { bindSql, isSettingText, variablesIn } from './variables';

const LEFT_OUT = {
  js: t('JavaScript runs only here. Write it in SQL or in Python.'),
  compare: t('a comparison measures this engine. Put the variant that you chose in a SQL cell.'),
  chart: t('the job writes rows, and draws nothing.'),
  task: t('an analysis is a job of its own. Export it with its own Run on Spark, or `export-spark MODULE`.'),
};

const CREATED =
  /\b(?:create\s+(?:\w+\s+){0,3}?(?:table|view)|cache\s+(?:lazy\s+)?table(?=\s+\w+\s+as\b))\s+(?!if\b)(\w+)/gi;

export function sparkCells(cells: readonly Cell[]): { request: SparkCellsRequest; notes: string[] } {
  const exported: SparkCell[] = [];
  const tables = new Set<string>();
  const made = new Set<string>();
  /** The names that only a cell which was left out defines, each with that cell. */
  const missing = new Map<string, string>();
  const reasons = new Map<string, string[]>();
  for (const [index, cell] of cells.entries()) {
    if (cell.kind === 'markdown' || cell.kind === 'question' || cell.kind === 'data') continue;
    if (cell.kind === 'input') {
      const { setting, value } = parseKnob(cell.source);
      if (setting && isSettingText(value)) exported.push({ sql: `SET ${setting} = ${value}` });
      continue;
    }
    const reason = givesTable(cell) ? obstacle(cell, missing) : LEFT_OUT[cell.kind];
    if (reason) {
      reasons.set(reason, [...(reasons.get(reason) ?? []), cell.id]);
      if (!cell.fails)
        for (const name of [...namesDefined(cell), ...registered(cell.source)]) missing.set(name, cell.id);
    } else if (givesTable(cell)) {
      for (const [, name] of textOf(cell).matchAll(CREATED)) made.add(name.toLowerCase());
      for (const name of wordsOf(cell)) if (!made.has(name)) tables.add(name);
      if (cell.name) made.add(cell.name);
      const taken =
        exported.some(({ name }) => name === cell.id) || cells.some((other) => resultName(other) === cell.id);
      const variables = boundAbove(cells, index, 'variable');
      exported.push({
        name: cell.name ?? (taken ? `cell-${cell.id}` : cell.id),
        isView: cell.name !== undefined,
        ...(cell.kind === 'sql'
          ? { sql: bindSql(cell.source, variables) }
          : { sql: '', python: { source: cell.source, inputs: variablesIn(cell.source, variables) } }),
      });
    }
  }
  const notes = [...reasons].map(([reason, ids]) =>
    t('Left out the {count, plural, one {cell} other {cells}} {ids}: {reason}', {
      count: ids.length,
      ids: ids.map((id) => `"${id}"`).join(', '),
      reason,
    }),
  );
  return { request: { cells: exported, tables: [...tables] }, notes };
}

function obstacle(cell: SqlCell | PythonCell, missing: ReadonlyMap<string, string>): string | undefined {
  const code = textOf(cell);
  if (cell.fails) return t('a cell that is meant to fail would stop the job.');
  if (/\blanguage\s+javascript\b/i.test(code)) {
    return t('Spark has no functions in JavaScript. Write it in SQL, or register a Python UDF in the job.');
  }
  if (/(?<!\.)\bsystem\s*\.\s*\w/i.test(code))
    return t("the system tables describe this engine. Spark's UI has its own figures.");
  const name = [...namesUsed(cell)].find((used) => missing.has(used));
  return (
    name &&
    t('`{name}` comes from "{cell}", which is left out too.', {
      name: name.replace(/.* /, ''),
      cell: missing.get(name) ?? '',
    })
  );
}

/** Python names its tables in strings. */
function textOf({ kind, source }: SqlCell | PythonCell): string {
  return kind === 'sql' ? codeOf(source) : source;
}

function registered(source: string): string[] {
  return [...source.matchAll(/\bregister\w*\(\s*['"`](\w+)/g)].map(([, name]) => name.toLowerCase());
}

/** An imported table can have a name in any script. */
function wordsOf(cell: SqlCell | PythonCell): string[] {
  return (
    textOf(cell)
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu) ?? []
  );
}
