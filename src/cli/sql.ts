import { readFile } from 'node:fs/promises';
import { ShufflebookError, splitStatements } from '../engine';
import type { Shufflebook } from '../host/api';
import type { Pair } from './arguments';
import { withCluster, type ClusterOptions } from './cluster';
import { importOrAsk, withCorrections, type CorrectionOptions } from './corrections';
import { attempt, CommandError, describeFailure, FAILED, WRONG_CALL } from './failure';
import { inputFiles } from './files';
import { complain, print, warn } from './terminal/output';
import { printTable, type Format } from './results';

interface SqlOptions extends ClusterOptions, CorrectionOptions {
  readonly execute?: string;
  readonly file?: string;
  readonly table?: readonly Pair[];
  readonly keepGoing?: boolean;
  readonly format: Format;
}

async function readScript({ execute, file }: SqlOptions): Promise<string> {
  if (execute !== undefined) return execute;
  if (file === undefined) throw new CommandError('Give the statements with -e SQL or -f FILE.', WRONG_CALL);
  // Unlike readFile's own decoding, this drops a byte order mark.
  return new TextDecoder().decode(await attempt(`read ${file}`, () => readFile(file)));
}

/** Prints a statement's result or its error, and says whether it succeeded. */
async function runStatement(shufflebook: Shufflebook, text: string, format: Format): Promise<boolean> {
  try {
    const { columns, rows, warnings } = await shufflebook.sql(text);
    warnings.forEach(warn);
    if (format === 'json') await print(JSON.stringify({ columns, rows }));
    else if (columns.length > 0) await printTable({ columns, rows });
    return true;
  } catch (error) {
    const message = error instanceof ShufflebookError ? error.message : String(error);
    if (format === 'json') await print(JSON.stringify({ error: message }));
    complain(describeFailure(error).message);
    return false;
  }
}

export async function sql(options: SqlOptions): Promise<void> {
  const statements = splitStatements(await readScript(options));
  const files = withCorrections(await inputFiles(options.table ?? []), options);
  await withCluster(options, async (shufflebook) => {
    if (files.length > 0) (await importOrAsk(shufflebook, files)).warnings.forEach(warn);
    for (const { text } of statements) {
      if (await runStatement(shufflebook, text, options.format)) continue;
      process.exitCode = FAILED;
      if (!options.keepGoing) return;
    }
  });
}
