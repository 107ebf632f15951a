/** The PySpark that reads a kept file or folder, going by the name of a file in it. */
export function readSnippet(path: string, fileName = path): string {
  const literal = JSON.stringify(path.replace(/[[\]{}]/g, '\\$&'));
  const extension = /\.(\w+)(\.(gz|gzip|zstd?))?$/i.exec(fileName)?.[1].toLowerCase() ?? '';
  if (extension === 'csv') return `spark.read.csv(${literal}, header=True)`;
  if (extension === 'tsv') return `spark.read.csv(${literal}, sep="\\t", header=True)`;
  if (['json', 'jsonl', 'ndjson'].includes(extension)) return `spark.read.json(${literal})`;
  return `spark.read.${extension === 'parquet' ? 'parquet' : 'text'}(${literal})`;
}
