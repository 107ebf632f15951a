import { t } from '#messages';
import { csvFile } from '../../export/csv';
import { aboutSheet, type Sheet } from '../../export/sheet';
import type { DownloadSubject } from './download-subject';

/** The figures that a chart or a table shows. */
export type Figures = Pick<Sheet, 'columns' | 'rows'>;

/** Makes them a file of each spreadsheet format. */
export function sheetFiles(
  title: string,
  figures: () => Figures,
  subject?: () => DownloadSubject,
): Record<'CSV' | 'XLSX', () => Promise<Blob>> {
  return {
    CSV() {
      const { columns, rows } = figures();
      return csvFile(columns, [rows]);
    },
    async XLSX() {
      const { xlsxFile } = await import('../../export/xlsx');
      const { name, filters = [] } = subject?.() ?? {};
      const about = [
        [t('Shows'), title],
        [t('From'), name ?? ''],
        ...filters.map((filter) => [t('Filter'), filter]),
      ];
      return xlsxFile([{ name: title, ...figures() }, ...(subject ? [aboutSheet(about)] : [])]);
    },
  };
}
