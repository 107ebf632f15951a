// Whether 01/02/2024 is in January or February: other dates may show it, and otherwise the user must say.
import { phrase, verbatim, type Reason } from '../../engine';
import type { DateOrder, Question } from '../contract/api';
import { question } from '../contract/question';
import type { ColumnObservation } from '../rows/cell-reader';
import type { RowFormat } from '../rows/format';
import { ANY_TYPE, inferredType } from '../rows/inference';
import { DAY_FIRST, EITHER_ORDER, MONTH_FIRST, SHORT_YEAR } from '../rows/times';
import { quoted } from '../text/cells';
import type { SurveyedFile } from './survey';

export interface DateEvidence {
  readonly orders: number;
  /** Such as `time holds "01/02/2024"`. */
  readonly example?: Reason;
}

/** `pieces` has an observation for each column. */
export function dateEvidence(
  { columns }: RowFormat,
  pieces: readonly (readonly ColumnObservation[])[],
): DateEvidence {
  let orders = 0;
  let example: Reason | undefined;
  columns.forEach(({ name, content, own }, i) => {
    // A log's own column stays text if its order is open, rather than hold up the import.
    if (own) return;
    const seen = pieces.map((piece) => piece[i]);
    const { kind } = inferredType(seen.reduce((mask, { types }) => mask & types, ANY_TYPE));
    if (content.kind === 'inferred' && kind !== 'date' && kind !== 'timestamp') return;
    for (const each of seen) {
      orders |= each.orders;
      if (each.ambiguousDate)
        example ??= phrase('{name} holds {ambiguousDate}', {
          name,
          ambiguousDate: quoted(each.ambiguousDate),
        });
    }
  });
  return { orders, example };
}

export interface SettledOrder {
  readonly dateOrder?: DateOrder;
  readonly question?: Question;
}

/** For each file, by all its dates and those of the files of its shape. */
export function settleDateOrders(files: readonly SurveyedFile[]): SettledOrder[] {
  const evidence = files.map(({ format, pieces }) =>
    dateEvidence(
      format,
      pieces.map(({ survey }) => survey.columns),
    ),
  );
  const byShape = new Map<string, number>();
  files.forEach(({ shape }, i) => byShape.set(shape, (byShape.get(shape) ?? 0) | evidence[i].orders));
  return files.map(({ file, shape }, i) => settleDateOrder(file.name, evidence[i], byShape.get(shape)));
}

/** `siblings` is what files of the same shape show. It counts if the file itself shows nothing. */
export function settleDateOrder(
  fileName: string,
  { orders, example = verbatim('') }: DateEvidence,
  siblings = 0,
): SettledOrder {
  const both = DAY_FIRST | MONTH_FIRST;
  const shown = orders & both || siblings & both;
  const ask = (cause: Reason): { question: Question } => ({
    question: question('dateOrder', fileName, cause),
  });
  if (orders & SHORT_YEAR)
    return ask(
      phrase('{example}, and a year of two digits leaves the order of day and month open.', { example }),
    );
  if ((orders & both) === both)
    return ask(phrase('some of its dates have the day first, and others the month.'));
  if (orders === 0) return {};
  if (shown === DAY_FIRST) return { dateOrder: 'day-first' };
  if (shown === MONTH_FIRST) return { dateOrder: 'month-first' };
  return orders & EITHER_ORDER
    ? ask(phrase('{example}, where the day or the month could come first.', { example }))
    : {};
}
