// What an import would do to the user's own tables, said before it does.
import { t } from '#messages';
import type { FilePreview, TableSummary } from '../../../host/api';
import type { ImportMode } from '../../../ingest';
import { formatItems, joinSentences } from '../../common/format';
import { ACTIONS, isSideTable } from '../../state/input-tables';

/** A stored table of the user's that files are meant for. */
export interface Target {
  readonly name: string;
  readonly rows: number;
  /** Whether its files have no rows. */
  readonly empty: boolean;
  readonly overlap: number;
}

export function targetsOf(files: readonly FilePreview[], tables: readonly TableSummary[]): Target[] {
  return tables.flatMap(({ name, rows, origin }) => {
    const own = files.filter(({ table }) => table?.toLowerCase() === name.toLowerCase());
    if (origin === 'generated' || own.length === 0) return [];
    const overlap = own.find((file) => file.overlap !== undefined)?.overlap ?? 0;
    return [{ name, rows, empty: own.every(({ rowCount }) => rowCount === 0), overlap }];
  });
}

/** `modeOf` gives nothing for a table that may yet be appended to or replaced. */
export function effectWarnings(
  targets: readonly Target[],
  tables: readonly TableSummary[],
  modeOf: (table: string) => ImportMode | undefined,
): string[] {
  const leftOver = tables
    .filter(({ name, origin }) => isSideTable(name) && origin !== 'generated')
    .map(({ name }) => name)
    .filter((name) => !targets.some((target) => target.name === name) || modeOf(name) === 'append');
  return targets.flatMap(({ name, rows, empty, overlap }) => {
    const [mayAppend, mayReplace] = [modeOf(name) !== 'replace', modeOf(name) !== 'append'];
    if (empty) {
      const loss = t(
        'Replacing would only delete its {rows, plural, one {# row} other {# rows}}. To do that, delete the table.',
        { rows },
      );
      return [
        joinSentences([t('There are no rows for {name} in these files.', { name }), mayReplace && loss]),
      ];
    }

    const warnings = [
      mayAppend &&
        overlap > 0 &&
        (isSideTable(name)
          ? t(
              "{name} already has {overlap, number} of the new rows' ids. Appending keeps the new row for each.",
              { name, overlap },
            )
          : t('{name} already has {overlap, number} of the new rows. Appending keeps them twice.', {
              name,
              overlap,
            })),
      mayReplace &&
        name === ACTIONS &&
        leftOver.length > 0 &&
        t(
          'Replacing the log keeps {tables} from an earlier import, which it is joined with. If this log is from another data set, replace or delete what does not belong to it.',
          { tables: formatItems(leftOver) },
        ),
    ];
    return warnings.filter((warning) => warning !== false);
  });
}
