import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ModuleName, Shufflebook, SparkJobRequest } from '../host/api';
import { MODULES } from '../modules';
import { didYouMean } from '../engine';
import { givesTable, parseNotebook } from '../notebook/document/notebook-file';
import { sparkCells } from '../notebook/document/spark-cells';
import type { Pair } from './arguments';
import { withCluster } from './cluster';
import { importOrAsk, withCorrections } from './corrections';
import { attempt, CommandError, WRONG_CALL } from './failure';
import { inputFiles, makeFolder } from './files';
import { DEMO_ACTIONS } from './notebook';
import { runCell } from './notebook-cells';
import { tell, warn } from './terminal/output';
import { flaggedPaths, analysisFiles, type AnalysisOptions } from './run';

interface ExportOptions extends AnalysisOptions {
  readonly table?: readonly Pair[];
  readonly out: string;
  readonly stream?: true;
  readonly textIds?: true;
}

export async function exportSpark(what: string, options: ExportOptions): Promise<void> {
  const module = MODULES.find((name) => name === what);
  if (options.stream ? module !== 'ads' : options.textIds)
    throw new CommandError('--stream is for the module ads, and --text-ids for --stream.', WRONG_CALL);
  if (module) return exportAnalysis(module, options);
  if (/\.(md|markdown)$/i.test(what)) return exportNotebook(what, options);
  const help = didYouMean(what, MODULES) || ` The modules are ${MODULES.join(', ')}.`;
  throw new CommandError(`\`${what}\` is neither a module nor a notebook's .md file.${help}`, WRONG_CALL);
}

async function exportAnalysis(module: ModuleName, options: ExportOptions): Promise<void> {
  if (options.table)
    throw new CommandError('--table is for a notebook. A module takes --actions and its like.', WRONG_CALL);
  const files = options.stream && !options.ads ? [] : await analysisFiles(module, options);
  const idTypes = options.textIds && ({ user: 'STRING', ad: 'STRING' } as const);
  const stream = options.stream && { idTypes };
  await makeFolder(options.out);
  await withCluster(options, async (shufflebook) => {
    if (files.length > 0) (await importOrAsk(shufflebook, files)).warnings.forEach(warn);
    await writeJob(
      shufflebook,
      { module, param: options.param, strategy: options.strategy, stream },
      options.out,
    );
  });
}

async function exportNotebook(file: string, options: ExportOptions): Promise<void> {
  if (options.param || options.strategy)
    throw new CommandError('--param and --strategy are for a module, not a notebook.', WRONG_CALL);
  const { cells } = parseNotebook(await attempt(`read ${file}`, () => readFile(file, 'utf8')), MODULES);
  const { request, notes } = sparkCells(cells);
  const files = withCorrections(
    await inputFiles([...flaggedPaths(options), ...(options.table ?? [])]),
    options,
  );
  await makeFolder(options.out);
  await withCluster(options, async (shufflebook) => {
    if (files.length > 0) (await importOrAsk(shufflebook, files)).warnings.forEach(warn);
    else {
      tell('Generating demo data, since no files were given.');
      await shufflebook.generate({ actions: DEMO_ACTIONS });
    }
    // A cell may read the results of a task above it.
    const above = cells.slice(0, cells.findLastIndex(givesTable) + 1);
    const context = { folder: dirname(file), given: files.flatMap(({ table }) => table ?? []) };
    for (const cell of above)
      if ((cell.kind === 'task' || cell.kind === 'data') && !cell.fails)
        await runCell(shufflebook, cells, cell, context);
    notes.forEach(warn);
    await writeJob(shufflebook, request, options.out);
  });
}

async function writeJob(shufflebook: Shufflebook, request: SparkJobRequest, folder: string): Promise<void> {
  const { script, copies, notes } = await shufflebook.sparkJob(request);
  notes.forEach(warn);
  const write = async (name: string, content: string | Uint8Array): Promise<void> => {
    const path = join(folder, name);
    await attempt(`write ${path}`, () => writeFile(path, content));
    tell(`Wrote ${path}`);
  };
  for (const table of copies) {
    const copy = await shufflebook.exportRows({ table }, 'parquet');
    await write(`${table}.parquet`, new Uint8Array(await copy.arrayBuffer()));
  }
  await write('job.py', script);
}
