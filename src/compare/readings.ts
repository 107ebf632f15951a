// What `--- figures` and `--- goal` read from a run that has just ended.
import { phrase, ShufflebookError, verbatim, type Json, type Reason } from '../engine';
import type { SqlResult } from '../export/script-result';
import type { Figure, VariantResult } from './api';
import type { BenchLink } from './bench';
import { badLine, inPlace, type Code, type CompareSource } from './source';

export type Readings = Pick<VariantResult, 'figures' | 'goals'>;

export async function takeReadings(
  bench: BenchLink,
  source: CompareSource,
  reported: ReadonlyMap<string, Figure>,
  succeeded: boolean,
): Promise<Readings> {
  const figures = new Map(reported);
  try {
    if (source.figures) {
      const { columns, types, rows } = await oneRow(bench, source.figures, verbatim('`--- figures`'));
      columns.forEach((name, i) => figures.set(name, figureOf(rows[0]?.[i] ?? null, types[i])));
    }
  } catch (error) {
    // They may read something that the failed variant did not get to make.
    if (succeeded || !(error instanceof ShufflebookError) || error.kind === 'cancelled') throw error;
  }
  const goals = [];
  for (const goal of source.goals)
    goals.push({ label: goal.label, met: succeeded && (await isMet(bench, goal)) });
  return { figures: Object.fromEntries(figures), goals };
}

async function isMet(bench: BenchLink, goal: Code): Promise<boolean> {
  const { types, rows } = await oneRow(bench, goal, phrase('A goal'));
  if (types.join() !== 'boolean') throw badLine(goal.line, phrase('A goal must select one BOOLEAN.'));
  return rows[0]?.[0] === true;
}

async function oneRow(bench: BenchLink, code: Code, subject: Reason): Promise<SqlResult> {
  const result = await bench('measure', inPlace([code]));
  if (result.rows.length <= 1) return result;
  throw badLine(
    code.line,
    phrase('{subject} must give one row, but gave {rows}.', { subject, rows: result.rows.length }),
  );
}

function figureOf(value: Json, type: string): Figure {
  if (value === null) return null;
  if (/^(decimal|bigint)/.test(type)) return Number(value);
  return typeof value === 'object' ? JSON.stringify(value) : value;
}
