// What a report holds of a notebook.
import { operatorsOf, scansOf, type EngineEvent, type Json } from '../../engine';
import type { Comparison, SqlResult, TaskResult } from '../../host/api';
import { dimensionsOf, parseChart } from './chart';
import { namesUsed, upstreamOf } from './dependencies';
import { isIntermediate } from './final-results';
import { isCode, isRunning, resultName, type AnalysisCell, type Cell } from './notebook-file';

export type CellResult =
  | { readonly kind: 'rows'; readonly result: SqlResult; readonly printed?: readonly string[] }
  | { readonly kind: 'lines'; readonly lines: readonly string[] }
  | { readonly kind: 'task'; readonly result: TaskResult }
  | { readonly kind: 'comparison'; readonly comparison: Comparison };

export interface ReportCell {
  readonly cell: Cell;
  readonly result?: CellResult;
  /** The cell's text when it gave the result, if that may have been another. */
  readonly ranSource?: string;
  readonly events?: readonly EngineEvent[];
  readonly problem?: string;
  readonly stale?: boolean;
}

export const REPORT_EXTRAS = ['code', 'intermediate', 'rows'] as const;
export type ReportExtra = (typeof REPORT_EXTRAS)[number];

export interface ReportPart extends ReportCell {
  /** Among all the notebook's cells. */
  readonly index: number;
  readonly showsCode: boolean;
  readonly showsOutput: boolean;
}

export interface LeftOut {
  readonly what: string;
  /** Including this would bring it in. */
  readonly needs: ReportExtra;
}

export interface Report {
  readonly title: string;
  readonly html: string;
  readonly leftOut: readonly LeftOut[];
}

/** What the page's code does for the command line. */
export interface Reporter {
  /** Fills in what the cell leaves open, as the page does. */
  runAnalysis(
    cell: AnalysisCell,
    run: (param: Record<string, Json>) => Promise<TaskResult>,
  ): Promise<TaskResult>;
  report(cells: readonly ReportCell[], extras: readonly ReportExtra[]): Promise<Report>;
}

const PERSON =
  '(?:user|customer|client|visitor|member|buyer|account|session|device|anonymous|distinct|pseudo|unit|cookie)_?(?:id|key|name)s?' +
  '|user|customer|visitor|session|uid|e_?mail|phone|mobile|ip|ip_address|remote_addr|(?:first|last|full)_?name';
const NAMES_PERSON = new RegExp(
  `(?:^|[_ ](?<!per.|distinct )|^(?:min|max|first|last|any_value|collect_\\w+)\\()(?:${PERSON})\\)?$`,
  'i',
);
const RENAMES_PERSON = new RegExp(`\\b(?:${PERSON})\`?\\s+(?:as\\s+)?(?:\`([^\`]+)\`|(\\w+))`, 'gi');

/** Whether a column identifies people, going by its name, or by the one that it had in these queries. */
function identifiesPeople(columns: readonly string[], sources: readonly string[]): boolean {
  const aliases = sources.flatMap((source) =>
    [...source.matchAll(RENAMES_PERSON)].map((match) => match[1] ?? match[2]),
  );
  return columns.some((column) => NAMES_PERSON.test(column) || aliases.includes(column));
}

/** Whether the last query passes on a stored table's rows, and sums up nothing. */
function passesRowsOn(events: readonly EngineEvent[], isLog: (table: string) => boolean): boolean {
  const plan = events.flatMap(({ kind, record }) => (kind === 'query' ? (record.planTree ?? []) : [])).at(-1);
  const summarises = operatorsOf(plan).some(({ operator }) => operator.role === 'aggregate');
  return !summarises && scansOf(plan).some(({ kind, name }) => kind === 'table' && isLog(name));
}

function withheld(
  all: readonly ReportCell[],
  index: number,
  isRaw: (table: string) => boolean,
): ReportExtra[] {
  const { cell, result, ranSource = cell.source, events = [] } = all[index];
  if (result?.kind !== 'rows') return [];
  const cells = all.map((each) => each.cell);
  const sources = [ranSource, ...upstreamOf(cells, index).map((at) => cells[at].source)];
  if (cell.kind === 'chart') {
    const spec = parseChart(ranSource);
    const measured = spec.aggregate === 'count' || spec.aggregate === 'distinct' ? [] : [spec.y ?? []].flat();
    const drawn = [...Object.values(dimensionsOf(spec)).filter((name) => name !== undefined), ...measured];
    return identifiesPeople(drawn, sources) ? ['rows'] : [];
  }
  const { columns } = result.result;
  return [
    ...(identifiesPeople(columns, sources) || passesRowsOn(events, isRaw) ? (['rows'] as const) : []),
    ...(isIntermediate(cells, index, columns) ? (['intermediate'] as const) : []),
  ];
}

/** `isRaw` tells the tables that hold records from those that hold results. */
export function reportContents(
  all: readonly ReportCell[],
  extras: readonly ReportExtra[],
  isRaw: (table: string) => boolean,
): { parts: ReportPart[]; leftOut: LeftOut[] } {
  const leftOut: LeftOut[] = [];
  const parts = all.flatMap((each, index): ReportPart[] => {
    const { cell, result } = each;
    if (cell.kind === 'data') return [];
    const needs = withheld(all, index, isRaw).find((extra) => !extras.includes(extra));
    if (needs && !cell.hideOutput && 'id' in cell) leftOut.push({ what: resultName(cell) ?? cell.id, needs });
    const isEmpty =
      result?.kind === 'rows'
        ? result.result.columns.length === 0
        : result?.kind === 'lines' && result.lines.length === 0;
    const showsOutput = !cell.hideOutput && !needs && !isEmpty;
    const showsCode = extras.includes('code') && !cell.hideCode && (isCode(cell) || cell.kind === 'compare');
    return showsOutput || showsCode ? [{ ...each, index, showsCode, showsOutput }] : [];
  });
  return { parts, leftOut };
}

/** The names behind the results on show, among which are those of the tables that they were computed from. */
export function namesBehind(all: readonly ReportCell[], parts: readonly ReportPart[]): Set<string> {
  const cells = all.map(({ cell }) => cell);
  const used = parts.flatMap(({ index, showsOutput }) =>
    showsOutput ? [index, ...upstreamOf(cells, index)] : [],
  );
  return new Set(
    used.flatMap((index) => {
      const { cell, result, events = [] } = all[index];
      if (result?.kind === 'task') return Object.keys(result.result.inputVersions);
      const scans = events.flatMap(({ kind, record }) => (kind === 'query' ? scansOf(record.planTree) : []));
      return [...scans.map(({ name }) => name), ...(isRunning(cell) ? namesUsed(cell) : [])];
    }),
  );
}
