// The two logs that the site ships. Links name them by these names, and opening one reads it as any other.
import { t } from '#messages';
import after from '../../../../static-data/event-logs/fraud-check-after.gz?url';
import before from '../../../../static-data/event-logs/fraud-check-before.gz?url';
import type { Shufflebook } from '../../../host/api';

const URLS = new Map([
  ['before', before],
  ['after', after],
]);

/** The id of the log that a link names. */
export async function idInLink(engine: Shufflebook, name: string): Promise<string> {
  const url = URLS.get(name);
  if (!url) return name;
  const response = await fetch(url);
  if (!response.ok)
    throw new Error(t('The example could not be fetched: status {status}.', { status: response.status }));
  const [{ id }] = await engine.importEventLogs([
    { name: `fraud-check-${name}.gz`, content: await response.blob() },
  ]);
  return id;
}
