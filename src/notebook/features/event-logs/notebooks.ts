// The notebooks that a log's page makes. Only numbers and the log's id go into them, and never a log's text.
import { t } from '#messages';
import type { Finding } from '../../../host/api';
import { modelOf } from './models';

const HEAD = '---\nshufflebook: 1\n---\n';

function cell(info: string, source: string): string {
  return `\`\`\`${info}\n${source}\n\`\`\`\n`;
}

export function tablesNotebook(id: string): string {
  return [
    HEAD,
    `# ${t('The tables of a Spark log')}\n\n${t('The database `{id}` has `jobs`, `stages`, `tasks` and `executors`. [Back to the log](#/logs/{id}).', { id })}\n`,
    cell(
      'sql cell=stages',
      `SELECT stage_id, count(*) AS tasks, median(duration_ms) AS median_ms, max(duration_ms) AS longest_ms
FROM ${id}.tasks
WHERE status = 'success'
GROUP BY stage_id
ORDER BY longest_ms DESC`,
    ),
    cell('sql cell=slowest', `SELECT * FROM ${id}.tasks ORDER BY duration_ms DESC LIMIT 20`),
  ].join('\n');
}

export function modelNotebook(shape: NonNullable<Finding['shape']>): string {
  const { title, measured, source } = modelOf(shape);
  return [
    HEAD,
    `# ${title}\n\n${t('**This is a model, and not your job.** {measured} Its rows are made up, and its sizes are scaled to this tab. It runs for real, so it shows which fix works on a problem of this shape. Its times say nothing of those on your cluster.', { measured })}\n`,
    cell('compare cell=model', `--- runs warmups=1 repeats=3\n\n${source}`),
  ].join('\n');
}
