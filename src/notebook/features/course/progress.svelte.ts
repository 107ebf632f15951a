import * as v from 'valibot';
import { StoredDocument } from '../../state/stored-document';
import type { Workspace } from '../../state/workspace.svelte';
import { libraryLock } from '../library/library';

const Stored = v.object({ done: v.array(v.string()), last: v.optional(v.string()) });
type Stored = v.InferOutput<typeof Stored>;

/** Which lessons are done, and which was open last. All tabs share it. */
export class Progress {
  private stored = $state.raw<Stored>({ done: [] });
  private readonly lock = libraryLock();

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

  visit(lesson: string): Promise<void> {
    return this.workspace.guard(this.change((stored) => ({ ...stored, last: lesson })));
  }

  mark(lesson: string, done: boolean): Promise<void> {
    const marking = this.change((stored) => ({
      ...stored,
      done: [...stored.done.filter((other) => other !== lesson), ...(done ? [lesson] : [])],
    }));
    return this.workspace.save(marking);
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
