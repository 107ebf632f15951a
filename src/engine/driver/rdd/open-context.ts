import type { SparkContext } from './api';
import type { RddLink } from './lineage';

/**
 * The caller's side of a context. `program` is the text that its functions come from, for errors to name their
 * lines. The JavaScript parser is loaded only now, which spares a page's first visit.
 */
export async function openSparkContext(link: RddLink, program?: string): Promise<SparkContext> {
  const { createContext } = await import('./context');
  return createContext(link, program);
}
