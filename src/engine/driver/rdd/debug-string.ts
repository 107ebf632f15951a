import type { Dataset } from './datasets';

const MAX_LINES = 1000;
const CLASSES: Partial<Record<string, string>> = {
  sql: 'SQLExecutionRDD',
  rdd: 'SQLExecutionRDD',
  textFile: 'HadoopRDD',
  zip: 'ZippedPartitionsRDD',
  cartesian: 'CartesianRDD',
};

/** As Spark's: an RDD above its parents, and each shuffle a step further in, with its number of maps. */
export function debugString(root: Dataset): string {
  const lines: string[] = [];

  function stage(dataset: Dataset, lead: string, indent: string): void {
    const count = `(${dataset.partitions})`;
    visit(dataset, `${lead}${count} `, `${indent} |${' '.repeat(count.length - 1)}`, `${indent} `);
  }

  function visit(dataset: Dataset, lead: string, margin: string, indent: string): void {
    if (lines.length >= MAX_LINES) return;
    lines.push(lead + describe(dataset));
    const { kind, parents } = dataset.source;
    for (const parent of parents) {
      if (kind === 'shuffle') stage(parent, `${indent}+-`, `${indent}  `);
      else visit(parent, margin, margin, indent);
    }
  }

  stage(root, '', '');
  return [...lines, ...(lines.length < MAX_LINES ? [] : ['…'])].join('\n');
}

function describe(dataset: Dataset): string {
  const { id, operator, marks, cached, partitions } = dataset;
  const level =
    marks?.level && ` [${marks.level}, ${cached?.cache.size().partitions ?? 0} of ${partitions} cached]`;
  return `${classOf(dataset)}[${id}] at ${operator}${level ?? ''}`;
}

function classOf({ source, operator, checkpointed }: Dataset): string {
  if (checkpointed || operator === 'checkpointFile') return 'ReliableCheckpointRDD';
  switch (source.kind) {
    case 'leaf':
      return CLASSES[operator] ?? 'ParallelCollectionRDD';
    case 'shuffle':
      return 'ShuffledRDD';
    case 'concat':
      return CLASSES[operator] ?? (source.parents.length > 1 ? 'UnionRDD' : 'CoalescedRDD');
    case 'step':
      return source.step.kind === 'python' ? 'PythonRDD' : 'MapPartitionsRDD';
    default:
      return source.parents.length > 1 ? 'CoGroupedRDD' : 'MapPartitionsRDD';
  }
}
