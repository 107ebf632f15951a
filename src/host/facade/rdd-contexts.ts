// The driver's side of each SparkContext. A WeakMap keeps it out of the public interface.
import { openSparkContext, type ContextOptions, type RddLink } from '../../engine';
import type { Shufflebook } from '../api';

type OpenLink = (options: ContextOptions) => Promise<RddLink>;

const openers = new WeakMap<Shufflebook, OpenLink>();

export function withRddLinks(rest: Omit<Shufflebook, 'sparkContext'>, open: OpenLink): Shufflebook {
  const shufflebook: Shufflebook = {
    ...rest,
    sparkContext: async ({ group } = {}) => openSparkContext(await open({ group })),
  };
  openers.set(shufflebook, open);
  return shufflebook;
}

export async function openRddLink(shufflebook: Shufflebook, options: ContextOptions): Promise<RddLink> {
  const open = openers.get(shufflebook);
  if (!open) throw new Error('This Shufflebook has no RDDs.');
  return open(options);
}
