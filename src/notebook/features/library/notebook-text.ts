import { t } from '#messages';
import { ShufflebookError, reason } from '../../../engine';
import { ANALYSIS_NAMES } from '../analyses/registry';
import { MAX_NOTEBOOK_BYTES, parseNotebook, serializeNotebook } from '../../document/notebook-file';
import { fileName, saveFile } from '../../widgets/save-file';
import { titleOf } from '../../document/title';

/** The text as the page would write it, so that equal notebooks have equal texts. Throws for a bad one. */
export function normalise(text: string): string {
  return serializeNotebook(parseNotebook(text, ANALYSIS_NAMES));
}

export function starterText(): string {
  return serializeNotebook({
    cells: [
      {
        kind: 'markdown',
        source: `# ${t('Untitled notebook')}\n\n${t('Query the stored tables, or drop a log on the page. Shift+Enter runs a cell.')}`,
      },
      { kind: 'sql', id: 'query', source: 'SELECT *\nFROM user_visit_action\nLIMIT 10' },
    ],
  });
}

export async function readNotebookFile(file: File): Promise<string> {
  if (file.size > MAX_NOTEBOOK_BYTES)
    throw new ShufflebookError('input', reason('NOTEBOOK_TOO_LARGE', 'A notebook is at most 8 MiB.'));
  return normalise(await file.text());
}

export function downloadNotebook(text: string): void {
  saveFile(fileName(titleOf(text), 'md'), new Blob([text], { type: 'text/markdown;charset=utf-8' }));
}
