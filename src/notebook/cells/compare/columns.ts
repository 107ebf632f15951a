// Pairs each variant's code with its run: the one in progress, or else the newest that has ended.
import { diffArrays } from 'diff';
import { expandsStrategies, variantTexts, type VariantText } from '../../../compare/variant-texts';
import type { CompareProgress, VariantResult } from '../../../host/api';
import type { LiveRun } from '../../state/compare-cell-state.svelte';
import { NO_RECORDS, RunLog, type RunRecords } from '../../state/run-log';
import { measuresOf, type RunMeasures } from './run-measures';

export interface VariantCode extends VariantText {
  /** The lines that the first variant lacks, or in the first, that another lacks. */
  readonly differing: readonly number[];
}

export interface Column {
  readonly name: string;
  /** A module's strategy has none. */
  readonly code?: VariantCode;
  readonly result?: VariantResult;
  readonly records: RunRecords;
  readonly measures: RunMeasures;
  /** Set while its run is drawn live. */
  readonly now?: number;
  /** Its figures are of an earlier comparison than the one in progress. */
  readonly outdated: boolean;
}

export interface Code {
  readonly variants: readonly VariantCode[];
  readonly expands: boolean;
}

export function codeOf(source: string): Code {
  const texts = variantTexts(source);
  const lines = texts.map(({ text }) => text.split('\n').map((line) => line.trim()));
  const variants = texts.map((variant, i) => {
    const others = i === 0 ? lines.slice(1) : [lines[0]];
    const differing = new Set(others.flatMap((other) => linesOnlyIn(lines[i], other)));
    return { ...variant, differing: [...differing].sort((a, b) => a - b) };
  });
  return { variants, expands: expandsStrategies(source) };
}

function linesOnlyIn(own: string[], other: string[]): number[] {
  let line = 0;
  return diffArrays(other, own).flatMap(({ added, removed, value }) =>
    removed ? [] : value.flatMap((text) => (++line && added && text ? line : [])),
  );
}

// Progress gives the same result many times over, and its picture should be laid out once.
const folded = new WeakMap<VariantResult['events'], Pick<Column, 'records' | 'measures'>>();

function runOf(result: VariantResult | undefined): Pick<Column, 'records' | 'measures'> {
  let run = result && folded.get(result.events);
  if (!run) {
    const records = result ? new RunLog().add(result.events).records() : NO_RECORDS;
    run = { records, measures: measuresOf(records) };
    if (result) folded.set(result.events, run);
  }
  return run;
}

export function columnsOf(
  { variants, expands }: Code,
  earlier: readonly VariantResult[],
  progress?: CompareProgress,
  live?: LiveRun,
): Column[] {
  const ran = progress?.names ?? earlier.map(({ name }) => name);
  // A heading's variables have their values only in the names that ran.
  const written = variants.map(({ name }, i) => (name.includes('${') ? (ran[i] ?? name) : name));
  return (expands && ran.length > 0 ? ran : written).map((name, i) => {
    const code = expands ? variants.find((variant) => variant.name === name) : variants[i];
    if (live?.variant === name)
      return {
        name,
        code,
        records: live.records,
        measures: measuresOf(live.records, live.now),
        now: live.now,
        outdated: false,
      };
    const named = (result: VariantResult): boolean => result.name === name;
    const fresh = progress?.provisional?.find(named);
    const result = fresh ?? earlier.find(named);
    return { name, code, result, ...runOf(result), outdated: progress !== undefined && !fresh };
  });
}
