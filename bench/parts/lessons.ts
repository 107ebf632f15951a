// Whether each lesson's fix wins by the clock, and how long a learner waits to see it.
import type { Page } from '@playwright/test';
import type { VariantResult } from '../../src/compare/api';
import { openIdlePage } from '../contenders/ours';
import { using } from '../support/browser';
import { chosenNotebooks, compareCells, type CompareCell } from '../support/notebooks';
import { against, figure, printTable } from '../support/output';
import { quiet } from '../support/timing';
import type { Bench } from './part';
import { printStages } from './stages';

interface Measured {
  readonly firstFiguresMs: number;
  readonly verdictMs: number;
  readonly verdict: string;
  /** When each step began. */
  readonly steps: readonly (readonly [label: string, ms: number])[];
  readonly variants: readonly Pick<VariantResult, 'name' | 'ms' | 'times' | 'error' | 'events'>[];
}

interface Report {
  readonly lesson: string;
  readonly cell: string;
  readonly firstFiguresMs: number;
  readonly verdictMs: number;
  readonly verdict: string;
  readonly ranked: boolean;
  readonly variants: readonly object[];
  readonly missed: readonly string[];
}

const SKEW_GOAL = 1.3;
const OTHER_GOAL = 1.2;
const FIRST_FIGURES_MS = 3000;
const VERDICT_MS = 15_000;
/** What a verdict says when it calls one variant faster than another. */
const RANKING = /as fast|faster/;

async function measure(page: Page, cell: CompareCell, withEvents: boolean): Promise<Measured> {
  for (const sql of cell.before) await page.evaluate(async (text) => void (await shufflebook.sql(text)), sql);
  await quiet();
  return page.evaluate(
    async ({ source, keepEvents }) => {
      const start = performance.now();
      const steps: [string, number][] = [];
      let firstFiguresMs: number | undefined;
      const { variants, verdict } = await shufflebook.compare(source, {
        onProgress({ label, finished, provisional = [] }) {
          steps.push([label, performance.now() - start]);
          if (finished.length + provisional.length > 0) firstFiguresMs ??= performance.now() - start;
        },
      });
      const verdictMs = performance.now() - start;
      return {
        firstFiguresMs: firstFiguresMs ?? verdictMs,
        verdictMs,
        verdict,
        steps: keepEvents ? steps : [],
        variants: variants.map(({ name, ms, times, error, events }) => ({
          name,
          ms,
          times,
          error,
          events: keepEvents ? events : [],
        })),
      };
    },
    { source: cell.source, keepEvents: withEvents },
  );
}

function report(lesson: string, goal: number, { id, fixes }: CompareCell, measured: Measured): Report {
  const { firstFiguresMs, verdictMs, verdict } = measured;
  const ranked = RANKING.test(verdict);
  const missed: string[] = [];
  function check(what: string, reach: string, met: boolean): string {
    if (!met) missed.push(what);
    return against(reach, met);
  }
  const first = measured.variants[0].ms;
  const rows: string[][] = [];
  const variants = measured.variants.map(({ name, ms, times, error }) => {
    const ratio = first === null || ms === null ? null : first / ms;
    const fix = fixes.includes(name);
    // Finishing beats failing, whatever the time.
    const wins = ms !== null && (ratio === null || ratio >= goal);
    rows.push([
      name,
      ms === null ? 'failed' : `${figure(ms)} ms`,
      error?.message.slice(0, 60) ?? times.map((time) => figure(time)).join(' '),
      ratio === null ? '' : `${figure(ratio, 2)}×`,
      fix ? check(name, `at least ${goal}`, wins) : '',
    ]);
    return { name, ms, times, ratio, goal: fix ? goal : null };
  });
  const waited = (what: string, ms: number, most: number): string[] => [
    what,
    `${figure(ms)} ms`,
    '',
    '',
    check(what, `within ${most / 1000} s`, ms <= most),
  ];
  const mustRank = fixes.length > 0 && first !== null;
  printTable(`${lesson}, cell ${id}: ${verdict}`, [
    ...rows,
    waited('First figures', firstFiguresMs, FIRST_FIGURES_MS),
    waited('Verdict', verdictMs, VERDICT_MS),
    ['Ranked', ranked ? 'yes' : 'no', '', '', mustRank ? check('Ranked', 'with a fix', ranked) : ''],
  ]);
  const steps = measured.steps.map(([label, ms]) => [label, `${figure(ms)} ms`]);
  if (steps.length > 0) printTable('When each step began', steps);
  for (const { name, events, ms } of measured.variants)
    if (events.length > 0) printStages(name, events, ms ?? 0);
  return { lesson, cell: id, firstFiguresMs, verdictMs, verdict, ranked, variants, missed };
}

export async function lessons(bench: Bench): Promise<object> {
  const cells: Report[] = [];
  for (const notebook of chosenNotebooks(bench.lessons)) {
    const comparisons = compareCells(notebook);
    if (comparisons.length === 0) continue;
    const goal = notebook.chapter === 'Skew' ? SKEW_GOAL : OTHER_GOAL;
    // A new browser for each, so that no lesson gains from the code that an earlier one had compiled.
    await using(openIdlePage(bench.sites.ours), async ({ page }) => {
      for (const cell of comparisons)
        cells.push(report(notebook.name, goal, cell, await measure(page, cell, bench.stages)));
    });
  }
  const short = cells.filter(({ missed }) => missed.length > 0);
  printTable(
    `Lessons: ${cells.length - short.length} of ${cells.length} comparisons met every goal`,
    short.map(({ lesson, cell, missed }) => [lesson, cell, `MISSED: ${missed.join(', ')}`]),
  );
  return { cells };
}
