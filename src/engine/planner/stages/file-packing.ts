// Cuts and packs a table's files into tasks, as Spark does.
import type { TableFile } from '../../contract/catalog';
import { leafParallelism, type PlanContext } from '../context';
import { totalBytes } from '../statistics/sizes';

export interface FilePiece {
  readonly file: TableFile;
  /** The rows that start in this piece of the file's bytes. */
  readonly rows: readonly [number, number];
  readonly bytes: number;
}

function wholeFile(file: TableFile): FilePiece {
  return { file, rows: [0, file.rows], bytes: totalBytes([file]) };
}

export function packFiles(files: readonly TableFile[], context: PlanContext): FilePiece[][] {
  const { settings } = context;
  const openCost = settings.get('spark.sql.files.openCostInBytes');
  const perCore =
    (totalBytes(files) + files.length * openCost) /
    (settings.get('spark.sql.files.minPartitionNum') ?? leafParallelism(context));
  const split = Math.max(
    1,
    Math.min(settings.get('spark.sql.files.maxPartitionBytes'), Math.max(openCost, Math.floor(perCore))),
  );
  // No setting, however small, makes a scan of more tasks than a tab can hold.
  const pieces = files
    .flatMap((file) => cut(file, Math.max(split, totalBytes(files) / MAX_PIECES)))
    .sort((a, b) => b.bytes - a.bytes);
  const bins = pack(pieces, split, openCost);
  const most = settings.get('spark.sql.files.maxPartitionNum') ?? Infinity;
  return bins.length <= most
    ? bins
    : pack(pieces, Math.ceil((totalBytes(files) + pieces.length * openCost) / most), openCost);
}

const MAX_PIECES = 10_000;

function cut(file: TableFile, split: number): FilePiece[] {
  const { bytes } = wholeFile(file);
  if (bytes <= split) return [wholeFile(file)];
  const rowAt = (offset: number): number => Math.min(file.rows, Math.round((file.rows * offset) / bytes));
  return Array.from({ length: Math.ceil(bytes / split) }, (_, i) => ({
    file,
    rows: [rowAt(i * split), rowAt((i + 1) * split)],
    bytes: Math.min(split, bytes - i * split),
  }));
}

function pack(pieces: readonly FilePiece[], limit: number, openCost: number): FilePiece[][] {
  const bins: FilePiece[][] = [];
  let size = Infinity;
  for (const piece of pieces) {
    if (size + piece.bytes > limit) {
      bins.push([]);
      size = 0;
    }
    bins[bins.length - 1].push(piece);
    size += piece.bytes + openCost;
  }
  return bins;
}
