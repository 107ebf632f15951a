// The caller's side of a context. It is loaded only now, with its JavaScript parser, which spares a page's first visit.
import type { RddLink } from '../rdd/lineage';
import type { SparkContext } from '../client/rdd/api';

export function loadDataFrames(): Promise<typeof import('../client/dataframe')> {
  return import('../client/dataframe');
}

/** `program` is the text that its functions come from, for errors to name their lines. */
export async function openSparkContext(link: RddLink, program?: string): Promise<SparkContext> {
  return (await loadDataFrames()).createSparkSession(link, { program }).sparkContext;
}
