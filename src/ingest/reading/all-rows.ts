// The part of a preview that reads every row, as an import does before it stores anything.
import type { IncomingTable } from '../tables/incoming-rows';
import { settleDateOrders } from './date-order';
import { questionOf, type Findings } from './preview';
import { validateFile } from './problems';
import { surveyAll, tableOf, tablesFrom, type ReadOptions } from './read-tables';
import type { SniffedFile } from './sniff';
import { observed, type SurveyedFile } from './survey';

export interface AllRowsOptions extends ReadOptions {
  /** How many of these rows the table has already. It is asked only about tables that `appendedTo` knows. */
  readonly overlapOf: (table: IncomingTable) => Promise<number | undefined>;
}

export async function readAllRows(
  files: readonly SniffedFile[],
  options: AllRowsOptions,
): Promise<Findings[]> {
  const surveyed = await surveyAll(files, options);
  const findings = settleDateOrders(surveyed).map((dates, i): Findings => ({
    dates,
    read: { reading: surveyed[i].reading, ...observed(surveyed[i]) },
    ...validate(surveyed[i]),
  }));
  for (const name of new Set(surveyed.map(tableOf))) {
    if (!options.appendedTo?.(name)) continue;
    const parts = surveyed.filter((file) => tableOf(file) === name);
    const table = appendable(parts, options);
    const first = surveyed.indexOf(parts[0]);
    if (table) findings[first] = { ...findings[first], overlap: await options.overlapOf(table) };
  }
  return findings;
}

function validate(file: SurveyedFile): Omit<Findings, 'dates'> {
  const events = file.pieces.flatMap(({ survey }) => survey.events);
  try {
    const { report, warnings } = validateFile(file, tableOf(file));
    return { events, rowCount: report.rows, warnings: [...file.warnings, ...warnings] };
  } catch (error) {
    return { events, question: questionOf(error), warnings: [...file.warnings] };
  }
}

/** Nothing while a file has a question, or if its columns are not the stored table's, which it may still replace. */
function appendable(parts: readonly SurveyedFile[], options: ReadOptions): IncomingTable | undefined {
  try {
    return tablesFrom(parts, options).tables[0];
  } catch (error) {
    questionOf(error);
    return undefined;
  }
}
