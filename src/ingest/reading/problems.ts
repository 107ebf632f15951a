import type { FileReport } from '../contract/api';
import { counted, listOf, phrase, reason, reasonText, type Reason } from '../../engine';
import { listed } from '../layouts/notes';
import { atLine, noteOn, OpenQuestion, question } from '../contract/question';
import { inputError } from '../contract/source-file';
import { count } from '../text/cells';
import { charsetName } from '../text/charsets';
import { columnNotes } from './column-notes';
import { PROBLEMS_KEPT, type Problem } from './piece-sources';
import { lateColumns } from './survey-again';
import type { SurveyedFile } from './survey';

export const NO_ROWS = phrase('it has a header, but no rows.');

const PROBLEMS_SHOWN = 5;
/** More undecodable lines than this mean another encoding, not a little damage. */
const MAX_UNDECODABLE_SHARE = 0.01;

/** What became of a file's lines. Throws if so much is wrong that the file must be something else. */
export function validateFile(
  surveyed: SurveyedFile,
  table: string,
): { report: FileReport; warnings: Reason[] } {
  const { file, saved, reading, pieces } = surveyed;
  const problems: Problem[] = [];
  let before = saved.kind === 'text' ? (reading.grid.header?.linesRead ?? 0) : 0;
  let [rows, badLines, assets, undecodable, firstUndecodable] = [0, 0, 0, 0, 0];
  for (const { survey } of pieces) {
    for (const problem of survey.problems.slice(0, PROBLEMS_KEPT - problems.length)) {
      problems.push({ ...problem, line: before + problem.line, lastLine: before + problem.lastLine });
    }
    if (undecodable === 0) firstUndecodable = before + survey.undecodable.first;
    undecodable += survey.undecodable.lines;
    rows += survey.rows;
    badLines += survey.badLines;
    assets += survey.assets;
    before += survey.lines;
  }
  const lines = rows + assets + badLines;
  if (saved.kind === 'text' && undecodable > 1 && undecodable > lines * MAX_UNDECODABLE_SHARE) {
    const cause = phrase('line {firstUndecodable} is not {encoding}, like {undecodable} more.', {
      firstUndecodable,
      encoding: charsetName(saved.encoding),
      undecodable: count(undecodable - 1),
    });
    throw new OpenQuestion(question('encoding', file.name, cause));
  }
  const share = phrase('{badLines} of {lines} lines', { badLines: count(badLines), lines: count(lines) });
  const unnamed = pieces.flatMap(({ survey }) => survey.events).filter(({ kind }) => !kind);
  const otherEvents = table === 'ad_log' ? [] : [...new Set(unnamed.map(({ text }) => text))].sort();
  if (2 * badLines > lines)
    throw inputError(
      file.name,
      reason('TOO_MANY_BAD_LINES', '{share} do not fit {table}. {problem}', {
        share,
        table,
        problem: describe(problems[0]),
      }),
    );

  const late = lateColumns(surveyed);
  const notes = [
    badLines > 0 &&
      phrase('set aside {share}. {problems}', {
        share,
        problems: listOf(problems.slice(0, PROBLEMS_SHOWN).map(describe), 'SENTENCES'),
      }),
    assets > 0 &&
      phrase('left out {requests} for styles, scripts, images and fonts.', {
        requests: counted(assets, 'request'),
      }),
    lines === 0 && NO_ROWS,
    late.length > 0 &&
      phrase('left out the keys that its first records do not have: {late}.', { late: listed(late) }),
    otherEvents.length > 0 &&
      phrase(
        'these events count as steps of their sessions, not as clicks, orders or payments: {otherEvents}.',
        { otherEvents: listed(otherEvents) },
      ),
    ...columnNotes(surveyed),
  ];
  const setAside = problems.map(({ line, cause, text }) => ({ line, cause: reasonText(cause), text }));
  return {
    report: { name: file.name, table, rows, linesSetAside: badLines, setAside },
    warnings: notes.flatMap((note) => (note ? [noteOn(file.name, note)] : [])),
  };
}

function describe({ line, lastLine, cause }: Problem): Reason {
  return lastLine > line
    ? phrase('Lines {line} to {lastLine}: {cause}.', { line, lastLine, cause })
    : atLine(line, cause);
}
