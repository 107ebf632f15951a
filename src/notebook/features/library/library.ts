// Each notebook is the document `library/notebooks/NAME`, and `library/names` lists them. A name is listed
// before its document is written and until it is deleted, so a tab that closes in between hides no notebook.
import * as v from 'valibot';
import type { Shufflebook } from '../../../host/api';
import { toProblem } from '../../common/problem';
import { StoredDocument } from '../../state/stored-document';
import { withLabel } from '../../document/title';

const Saved = v.object({
  text: v.string(),
  /** False for what came from a link or a file, until the user allows it to run. */
  trusted: v.boolean(),
  /** The shipped or linked text that the edits started from. */
  base: v.optional(v.string()),
  /** The language of a shipped `base`. Without it, that is English. */
  language: v.optional(v.string()),
  savedAt: v.number(),
});

export type Saved = v.InferOutput<typeof Saved>;
export type Draft = Omit<Saved, 'savedAt'>;
export type Store = Promise<Pick<Shufflebook, 'readDocument' | 'writeDocument'>>;
export type Lock = <T>(work: () => Promise<T>) => Promise<T>;

export type Entry =
  | ({ readonly kind: 'saved'; readonly name: string } & Saved)
  | { readonly kind: 'unreadable'; readonly name: string; readonly message: string };

export type SaveOutcome =
  { readonly kind: 'saved' } | { readonly kind: 'conflict'; readonly theirs: Saved | undefined };

/** There are none outside a secure context, and a frame that is denied storage is denied them too. */
async function locksWork(): Promise<boolean> {
  try {
    return Boolean(await navigator.locks.query());
  } catch {
    return false;
  }
}

/** A lock shared by all tabs. Without Web Locks it covers only this tab. */
export function libraryLock(): Lock {
  let last: Promise<unknown> = Promise.resolve();
  let usable: Promise<boolean> | undefined;
  return async (work) => {
    if (await (usable ??= locksWork())) return await navigator.locks.request('shufflebook-library', work);
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}

/** The stored notebooks, which all tabs share. */
export class Library {
  constructor(
    private readonly store: Store,
    private readonly lock: Lock = libraryLock(),
  ) {}

  read(name: string): Promise<Saved | undefined> {
    return this.document(name).read();
  }

  async list(): Promise<Entry[]> {
    const entries = ((await this.names().read()) ?? []).map((name) =>
      this.read(name).then(
        (saved): Entry[] => (saved ? [{ kind: 'saved', name, ...saved }] : []),
        (error): Entry[] => [{ kind: 'unreadable', name, message: toProblem(error).message }],
      ),
    );
    return (await Promise.all(entries)).flat();
  }

  /** Gives the new notebook's name. */
  create(draft: Draft): Promise<string> {
    return this.lock(() => this.add(draft));
  }

  /** The notebook that a link with this text made before, or a new one that may not run yet. */
  adopt(text: string): Promise<string> {
    return this.lock(async () => {
      const known = (await this.list()).find(
        (entry) => entry.kind === 'saved' && entry.base === text && isOwnName(entry.name),
      );
      return known?.name ?? this.add({ text, base: text, trusted: false });
    });
  }

  /** Compare-and-swap: stores the draft, or deletes for `undefined`, only if the stored text is still the one that was `seen`. */
  save(name: string, seen: string | undefined, draft: Draft | undefined): Promise<SaveOutcome> {
    return this.lock(async () => {
      const theirs = await this.read(name);
      if (theirs?.text !== seen && theirs?.text !== draft?.text) return { kind: 'conflict', theirs };
      await this.put(name, draft);
      return { kind: 'saved' };
    });
  }

  private async add(draft: Draft): Promise<string> {
    const digits = [...crypto.getRandomValues(new Uint8Array(6))].map((n) => n.toString(16).padStart(2, '0'));
    const name = `my-${digits.join('')}`;
    await this.put(name, draft);
    return name;
  }

  private async put(name: string, draft: Draft | undefined): Promise<void> {
    const list = this.names();
    const names = (await list.read()) ?? [];
    if (draft && !names.includes(name)) await list.write([...names, name]);
    await this.document(name).write(draft && { ...draft, savedAt: Date.now() });
    if (!draft) await list.write(names.filter((other) => other !== name));
  }

  // A StoredDocument reads once, and another tab may write at any time, so each use takes a new one.
  private document(name: string): StoredDocument<Saved> {
    return new StoredDocument(this.store, `library/notebooks/${name}`, Saved);
  }

  private names(): StoredDocument<string[]> {
    return new StoredDocument(this.store, 'library/names', v.array(v.string()));
  }
}

export function isOwnName(name: string): boolean {
  return /^my-[0-9a-f]{12}$/.test(name);
}

/** A copy that the list tells apart by its title. */
export function labelled({ text, trusted }: Draft, label: string): Draft {
  return { text: withLabel(text, label), trusted };
}
