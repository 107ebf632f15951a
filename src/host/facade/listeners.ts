import type { EngineEvent } from '../../engine';

type Listener = (events: readonly EngineEvent[]) => void;

export class Listeners {
  readonly #subscriptions = new Set<{ readonly listener: Listener }>();

  add(listener: Listener): () => void {
    const subscription = { listener };
    this.#subscriptions.add(subscription);
    return () => void this.#subscriptions.delete(subscription);
  }

  emit(events: readonly EngineEvent[]): void {
    for (const { listener } of this.#subscriptions) {
      try {
        listener(events);
      } catch (error) {
        // One listener's fault must not fail a query, or starve the other listeners.
        console.error(error);
      }
    }
  }
}
