import * as v from 'valibot';
import { phrase, reason, ShufflebookError, type Json, type Reason } from '../../engine';
import type { Shufflebook } from '../../host/api';

const VERSION = 1;
const Envelope = v.object({ version: v.number(), value: v.optional(v.unknown()) });

type Store = Pick<Shufflebook, 'readDocument' | 'writeDocument'>;

/** A value kept across reloads, as `{ version, value }`. One that cannot be read is never overwritten. */
export class StoredDocument<T> {
  private opened?: Promise<T | undefined>;
  private waiting?: { readonly value: T | undefined };
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: Promise<Store>,
    readonly key: string,
    private readonly schema: v.GenericSchema<unknown, T>,
  ) {}

  /** What was stored when the page opened. */
  read(): Promise<T | undefined> {
    return (this.opened ??= this.open());
  }

  /** What is stored now. */
  reread(): Promise<T | undefined> {
    return this.opened ? this.writing.then(() => this.open()) : this.read();
  }

  /** Writes are coalesced: of those queued behind a write, only the newest is stored. `undefined` deletes. */
  write(value: T | undefined): Promise<void> {
    this.waiting = { value };
    const written = this.writing.then(() => this.flush());
    this.writing = written.catch(() => undefined);
    return written;
  }

  private async flush(): Promise<void> {
    await this.read();
    const store = await this.store;
    if (!this.waiting) return;
    const { value } = this.waiting;
    this.waiting = undefined;
    await store.writeDocument(
      this.key,
      value === undefined ? undefined : { version: VERSION, value: value as Json },
    );
  }

  private async open(): Promise<T | undefined> {
    const stored = await (await this.store).readDocument(this.key);
    if (stored === undefined) return undefined;
    const envelope = v.safeParse(Envelope, stored);
    if (envelope.success && envelope.output.version > VERSION) {
      throw this.refusal(phrase('was saved by a newer Shufflebook. Open that version to use it'));
    }
    const value = v.safeParse(this.schema, envelope.success ? envelope.output.value : undefined);
    if (!value.success) throw this.refusal(phrase('is damaged'));
    return value.output;
  }

  private refusal(cause: Reason): ShufflebookError {
    return new ShufflebookError(
      'storage',
      reason(
        'UNREADABLE_DOCUMENT',
        '"{key}" {cause}. It is left as it is, and changes to it are not saved.',
        { key: this.key, cause },
      ),
    );
  }
}
