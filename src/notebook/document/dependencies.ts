// What a cell needs of the cells above it. Names are found in the text, so nothing has to run first, and
// since a cell sees only upwards there can be no cycle.
import { parseChart } from './chart';
import { parseKnob } from './knob';
import { givesTable, isCode, isRunning, resultName, type Cell, type RunningCell } from './notebook-file';
import { pythonNamesDefined, pythonNamesUsed } from './python-names';
import { codeOf } from './sql-text';
import type { Variables } from './variables';
import { parseDataFile } from './data-file';

const DEFINITION =
  /\b(?:create\s+(?:or\s+replace\s+)?(?:(?:global\s+)?temp(?:orary)?\s+)?(?:view|table|(?:aggregate\s+)?function)(?:\s+if\s+not\s+exists)?|cache\s+(?:lazy\s+)?table|insert\s+(?:into|overwrite)(?:\s+table)?|(?:into|alter)\s+table|rename\s+to)\s+(?:\w+\s*\.\s*)*`?(\w+)|\b(?:create\w*TempView|registerTempTable|saveAsTable|insertInto|udf\.register)\(\s*['"`](\w+)/gi;
const TEMPORARY =
  /\btemp(?:orary)?\s+(?:view|function|aggregate)\b|\bcache\s+(?:lazy\s+)?table\b|TempView\(/i;
const WRITE =
  /\b(?:insert\s+(?:into|overwrite)|(?:drop|truncate|create|replace|alter)\s+table|load\s+data|(?:create|drop)\s+(?:database|schema))\b|\.(?:saveAsTable|insertInto)\(/i;

function textOf(cell: RunningCell): string {
  if (cell.kind === 'chart') return parseChart(cell.source).from ?? '';
  if (cell.kind === 'task' || cell.kind === 'data') return '';
  return cell.kind === 'sql' ? codeOf(cell.source) : cell.source;
}

/** In lower case, as SQL's names are. */
export function namesUsed(cell: RunningCell): Set<string> {
  const words = textOf(cell).toLowerCase().match(/\w+/g) ?? [];
  return new Set([...words, ...(cell.kind === 'python' ? pythonNamesUsed(cell.source) : [])]);
}

export function namesDefined(cell: Cell): string[] {
  if (cell.kind === 'input') return [parseKnob(cell.source).variable?.toLowerCase() ?? []].flat();
  if (cell.kind === 'data') return [parseDataFile(cell.source).table ?? []].flat();
  if (!isRunning(cell) || !isCode(cell)) return [];
  const made = [...textOf(cell).matchAll(DEFINITION)].map((match) => (match[1] ?? match[2]).toLowerCase());
  return [resultName(cell) ?? [], made, cell.kind === 'python' ? pythonNamesDefined(cell.source) : []].flat();
}

/** Whether it defines session state, which a reload loses. */
export function definesTemporary(cell: RunningCell): boolean {
  return cell.kind === 'python' || TEMPORARY.test(textOf(cell));
}

export function writesTables(cell: RunningCell): boolean {
  return WRITE.test(textOf(cell));
}

/** The indexes of all cells that the one at `index` depends on, directly or not, from the top down. */
export function upstreamOf(cells: readonly Cell[], index: number): number[] {
  const cell = cells[index];
  if (!cell || !isRunning(cell)) return [];
  const wanted = namesUsed(cell);
  const found: number[] = [];
  for (let at = index - 1; at >= 0; at--) {
    const above = cells[at];
    if (above.kind === 'markdown' || above.kind === 'question') continue;
    const setsSetting = above.kind === 'input' && parseKnob(above.source).setting;
    // An analysis names none of the tables that it reads.
    const feeds = above.kind === 'data' && cell.kind === 'task';
    if (!setsSetting && !feeds && !namesDefined(above).some((name) => wanted.has(name))) continue;
    found.unshift(at);
    if (above.kind !== 'input') for (const name of namesUsed(above)) wanted.add(name);
  }
  return found;
}

/** A text that changes whenever something that the cell depends on does. */
export function upstreamFingerprint(cells: readonly Cell[], index: number): string {
  const parts = upstreamOf(cells, index).map((at) => {
    const cell = cells[at];
    if (cell.kind !== 'input') return [cell.source.trim(), givesTable(cell) && cell.name];
    const { variable, setting, value } = parseKnob(cell.source);
    return [variable, setting, value];
  });
  return JSON.stringify(parts);
}

/** What the inputs above a cell have set. Of two with one name, the nearer counts. */
export function boundAbove(cells: readonly Cell[], index: number, target: 'variable' | 'setting'): Variables {
  const knobs = cells
    .slice(0, index)
    .flatMap((cell) => (cell.kind === 'input' ? [parseKnob(cell.source)] : []));
  return new Map(knobs.flatMap(({ [target]: name, value }) => (name ? [[name, value] as const] : [])));
}
