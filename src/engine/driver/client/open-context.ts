// The caller's side of a context. It is loaded only now, with its JavaScript parser, which spares a page's first visit.
import type { RddLink } from '../rdd/lineage';
import type { SparkContext } from './rdd/api';

/** `program` is the text that its functions come from, for errors to name their lines. */
export async function openSparkContext(link: RddLink, program?: string): Promise<SparkContext> {
  const { createSparkSession } = await import('./dataframe/session');
  return createSparkSession(link, { program }).sparkContext;
}
