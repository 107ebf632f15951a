import { errorData, errorFrom, ShufflebookError, type ErrorData } from '../../engine';

/** Comlink carries any other error, but would drop a ShufflebookError's kind and position. */
export type Outcome =
  | { readonly status: 'done'; readonly value: unknown }
  | { readonly status: 'failed'; readonly error: ErrorData };

export async function outcomeOf(work: () => Promise<unknown>): Promise<Outcome> {
  try {
    return { status: 'done', value: await work() };
  } catch (error) {
    if (!(error instanceof ShufflebookError)) throw error;
    return { status: 'failed', error: errorData(error) };
  }
}

export function valueOf(outcome: Outcome): unknown {
  if (outcome.status === 'done') return outcome.value;
  throw errorFrom(outcome.error);
}
