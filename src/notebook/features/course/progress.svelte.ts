import { untrack } from 'svelte';
import * as v from 'valibot';
import { StoredDocument } from '../../state/stored-document';
import type { Workspace } from '../../state/workspace.svelte';
import { libraryLock } from '../library/library';

const Stored = v.object({
  done: v.array(v.string()),
  /** Unticked by hand. An answer or a solution that is still there must not tick them again. */
  unticked: v.optional(v.array(v.string())),
  last: v.optional(v.string()),
});
type Stored = v.InferOutput<typeof Stored>;

/** Which lessons are done, and which was open last. All tabs share it. */
export class Progress {
  private stored = $state.raw<Stored>({ done: [] });
  private readonly lock = libraryLock();
  private stopFollowing?: () => void;

  constructor(private readonly workspace: Workspace) {}

  get last(): string | undefined {
    return this.stored.last;
  }

  isDone(lesson: string): boolean {
    return this.stored.done.includes(lesson);
  }

  refresh(): Promise<void> {
    return this.workspace.guard(this.change((stored) => stored));
  }

  /**
   * Notes the lesson as the last, and marks it once it is `finished`. That goes on until the next lesson is visited,
   * since a presentation takes the place of the lesson's page.
   */
  visit(lesson: string, finished: () => boolean): Promise<void> {
    this.stopFollowing?.();
    this.stopFollowing = $effect.root(() => {
      const done = $derived(finished());
      $effect(() => {
        if (done) untrack(() => void this.finish(lesson));
      });
    });
    return this.workspace.guard(this.change((stored) => ({ ...stored, last: lesson })));
  }

  mark(lesson: string, done: boolean): Promise<void> {
    return this.workspace.save(this.change((stored) => marked(stored, lesson, done)));
  }

  private finish(lesson: string): Promise<void> {
    const settled = ({ done, unticked = [] }: Stored): boolean => [...done, ...unticked].includes(lesson);
    return this.workspace.save(
      this.change((stored) => (settled(stored) ? stored : marked(stored, lesson, true))),
    );
  }

  private change(edit: (stored: Stored) => Stored): Promise<void> {
    return this.lock(async () => {
      const document = new StoredDocument(this.workspace.engine, 'course/progress', Stored);
      const before = (await document.read()) ?? { done: [] };
      const after = edit(before);
      if (after !== before) await document.write(after);
      this.stored = after;
    });
  }
}

function marked(stored: Stored, lesson: string, done: boolean): Stored {
  const listed = (names: readonly string[], wanted: boolean): string[] => [
    ...names.filter((name) => name !== lesson),
    ...(wanted ? [lesson] : []),
  ];
  return { ...stored, done: listed(stored.done, done), unticked: listed(stored.unticked ?? [], !done) };
}
