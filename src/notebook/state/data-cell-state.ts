import * as v from 'valibot';
import { t } from '#messages';
import { wordList } from '../common/engine-text';
import { reason, ShufflebookError } from '../../engine';
import { digestOf } from '../common/digest';
import { parseDataFile, type DataFile } from '../document/data-file';
import type { DataCell } from '../document/notebook-file';
import { RunnableCell, type CellOutput } from './runnable-cell.svelte';
import { StoredDocument } from './stored-document';

interface DataOutput extends CellOutput {
  readonly source: string;
  readonly warnings: readonly string[];
}

/** What a table was last read from, and its version then. */
const Loaded = v.object({
  file: v.string(),
  digest: v.string(),
  version: v.string(),
  warnings: v.array(v.string()),
  reasons: v.optional(v.any()),
});

async function download(file: string, signal?: AbortSignal): Promise<Blob> {
  const response = await fetch(encodeURI(file), { mode: 'same-origin', cache: 'no-cache', signal }).catch(
    () => undefined,
  );
  signal?.throwIfAborted();
  // Some hosts answer for a missing file with their front page.
  if (response?.ok && !response.headers.get('Content-Type')?.startsWith('text/html')) return response.blob();
  throw new ShufflebookError(
    'input',
    response
      ? reason('DATA_FILE_MISSING', 'This site has no file {file}.', { file })
      : reason('DATA_FILE_MISSING', 'The file {file} could not be fetched from this site.', { file }),
  );
}

/** It stores no output, so it checks its file at each visit, and reads it only if it has changed. */
export class DataCellState extends RunnableCell<DataCell, DataOutput> {
  readonly kind = 'data';

  get spec(): DataFile {
    return parseDataFile(this.source);
  }

  /** It replaces nothing of the user's unasked. */
  get automatic(): boolean {
    return Boolean(this.spec.table && this.spec.file);
  }

  /** Whether the last run stopped at a table of the user's. */
  get wouldReplace(): boolean {
    return this.problem?.reason?.code === 'TABLE_OR_VIEW_ALREADY_EXISTS';
  }

  execute({ replace = false } = {}): Promise<void> {
    const { source } = this;
    const { table = '', file = '' } = this.spec;
    const record = new StoredDocument(this.workspace.engine, `data-files/${table}`, Loaded);
    return this.attempt(
      async (engine, options) => {
        const find = async (): Promise<{ version: string; origin: string } | undefined> =>
          (await engine.tables()).find(({ name }) => name === table);
        const [stored, last] = await Promise.all([find(), record.read()]);
        const loaded = stored && last?.version === stored.version && last.file === file ? last : undefined;
        if (stored && !loaded && stored.origin !== 'generated' && !replace) {
          throw new ShufflebookError(
            'input',
            reason(
              'TABLE_OR_VIEW_ALREADY_EXISTS',
              'You have another table named {table}, so {file} was not read.',
              { table, file },
            ),
          );
        }
        let content: Blob;
        try {
          content = await download(file, options.signal);
        } catch (error) {
          if (!loaded || options.signal?.aborted) throw error;
          return [t('{file} could not be fetched, so this is the copy from your last visit.', { file })];
        }
        const digest = digestOf(new Uint8Array(await content.arrayBuffer()));
        if (loaded?.digest === digest) return wordList(loaded, 'warnings');
        const { warnings, reasons } = await engine.importFiles([{ name: file, content, table }], options);
        await record.write({
          file,
          digest,
          version: (await find())?.version ?? '',
          warnings,
          ...(reasons && { reasons }),
        });
        return wordList({ warnings, reasons }, 'warnings');
      },
      (warnings, events) => ({ warnings, source, events, inputVersions: this.inputVersions(table, []) }),
    );
  }

  protected async readOutput(): Promise<undefined> {
    return undefined;
  }

  protected async writeOutput(): Promise<void> {}

  protected matchesSource(output: DataOutput): boolean {
    return output.source === this.source;
  }
}
