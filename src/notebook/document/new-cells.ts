import { t } from '#messages';
import { writeSpec } from './json-spec';
import type { Cell } from './notebook-file';

export const CELL_KINDS = {
  markdown: t('Text'),
  sql: 'SQL',
  python: 'Python',
  js: 'JavaScript',
  chart: t('Chart'),
  input: t('Input'),
  compare: t('Compare'),
  question: t('Question'),
  task: t('Task'),
  data: t('Data file'),
} as const satisfies Record<Cell['kind'], string>;

const COMPARISON = `--- variant: 200 partitions
SET spark.sql.adaptive.enabled = false;

--- variant: Adaptive

--- shared
SELECT city_id, count(*) FROM user_visit_action GROUP BY city_id`;

/** The stem itself if that is free, and otherwise the stem with the first free number. */
export function freeName(stem: string, taken: readonly string[], joint = '-'): string {
  let name = stem;
  for (let n = 2; taken.includes(name); n++) name = `${stem.replace(/[-_]\d+$/, '')}${joint}${n}`;
  return name;
}

export function newCell(kind: Exclude<Cell['kind'], 'task'>, taken: readonly string[]): Cell {
  if (kind === 'markdown') return { kind, source: '' };
  const id = freeName(kind === 'sql' ? 'query' : kind === 'js' ? 'code' : kind, taken);
  const slider = {
    type: 'slider',
    label: t('Value'),
    variable: id.replace('input', 'value').replace('-', '_'),
  };
  const sources = {
    sql: '',
    python: '',
    js: '',
    chart: writeSpec({ mark: 'bar' }),
    input: writeSpec({ ...slider, min: 0, max: 100, step: 1, value: 10 }),
    compare: COMPARISON,
    data: '{}',
    question: writeSpec({ ask: t('What will happen?'), options: [t('This'), t('That')], answer: 0, why: '' }),
  };
  return { kind, id, source: sources[kind] };
}
