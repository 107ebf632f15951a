// The corrections and questions that only access logs have.
import { phrase, type Reason } from '../../engine';
import type { Corrections, FileChoice, Question } from '../contract/api';
import { question } from '../contract/question';
import { BadLogFormat } from '../formats/access-log/log-format';
import type { FileHead, Reading } from '../layouts/reading';
import { nameKey } from '../text/cells';
import type { Opened } from './open';

const REQUEST = /\b(?:GET|POST|HEAD|PUT|DELETE|OPTIONS|PATCH)\W{1,3}(?:\/|https?:)/;
const LINES_EXAMINED = 20;

/** If the user's log format does not serve, opens the file without it, so that the preview can still show it. */
export async function openByFormat(
  choice: FileChoice,
  open: (choice: FileChoice) => Promise<Opened | undefined>,
): Promise<{ opened: Opened | undefined; misfit?: Reason }> {
  try {
    return { opened: await open(choice) };
  } catch (error) {
    if (!(error instanceof BadLogFormat)) throw error;
    const opened = await open({ ...choice, corrections: { ...choice.corrections, logFormat: undefined } });
    return { opened, misfit: error.reason };
  }
}

/** A mapping may spell the referrer as HTTP does. */
export function withReferrer(corrections: Corrections, { kind }: Opened['saved']): Corrections {
  if (kind !== 'access-log' || !corrections.mapping) return corrections;
  const entries = Object.entries(corrections.mapping).map(
    ([field, column]) => [field, column && nameKey(column) === 'referer' ? 'referrer' : column] as const,
  );
  return { ...corrections, mapping: Object.fromEntries(entries) };
}

/** Read as delimited text, a log in an unknown format would lose its first line to the header. */
export function formatQuestion(
  { name, regular, corrections }: FileHead,
  reading: Reading,
  { kind }: Opened['saved'],
  misfit: Reason | undefined,
): Question | undefined {
  if (misfit) return question('file', name, phrase('the log format {misfit}.', { misfit }));
  const { separator, headerLine, mapping } = corrections;
  if (kind !== 'text' || (separator ?? headerLine ?? mapping) !== undefined) return undefined;
  const isRequest = ({ cells }: { cells: readonly string[] }): boolean => REQUEST.test(cells.join(' '));
  const { header } = reading.grid;
  const lines = regular.records.slice(0, LINES_EXAMINED);
  const unread = header
    ? isRequest(header)
    : reading.question !== undefined || reading.grid.sample.delimiter === ' ';
  if (!unread || 2 * lines.filter(isRequest).length <= lines.length) return undefined;
  return question(
    'file',
    name,
    phrase(
      "it looks like an access log, in a format of its own. Give the server's log_format or LogFormat string as its log format (--log-format on the command line).",
    ),
  );
}
