// What a user tells an analysis's charts to show, such as a measure. In a cell it is kept with the notebook, so that
// a reload and a report show the same.
import { getContext, setContext } from 'svelte';

export interface Choices {
  get(key: string): string | undefined;
  set(key: string, value: string | undefined): void;
}

const CHOICES = Symbol('choices');

export function provideChoices(choices: Choices): void {
  setContext(CHOICES, choices);
}

export function choice(key: string, initial = ''): { value: string } {
  const kept = getContext<Choices | undefined>(CHOICES);
  let own = $state(initial);
  return {
    get value(): string {
      return kept ? (kept.get(key) ?? initial) : own;
    },
    set value(value: string) {
      own = value;
      kept?.set(key, value === initial ? undefined : value);
    },
  };
}
