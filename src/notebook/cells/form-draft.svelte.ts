import { toProblem } from '../common/problem';

/**
 * A form over a cell. It shows the cell as it is now, and writes only the fields that were typed in, as they are
 * typed. Invalid input stays in the draft until more typing makes it valid, or the cell is changed from elsewhere.
 */
export class FormDraft<Fields extends object> {
  private draft = $state.raw<{
    /** The cell's definition that this was typed over. */
    readonly over: object;
    readonly typed: Partial<Fields>;
    readonly start: Fields;
    readonly refusal?: string;
    readonly finished?: boolean;
  }>();

  /** `write` may throw. It gets the fields as they were before the typing, to undo the effects of partial input. */
  constructor(
    private readonly owner: () => { readonly cell: object },
    private readonly read: () => Fields,
    private readonly write: (typed: Partial<Fields>, start: Fields) => void,
  ) {}

  get fields(): Fields {
    return { ...this.read(), ...this.current?.typed };
  }

  /** Why the typed fields are not in the cell. It shows once a field is left. */
  get problem(): string | undefined {
    return this.current?.finished ? this.current.refusal : undefined;
  }

  set<K extends keyof Fields>(key: K, value: Fields[K]): void {
    const typed = { ...this.current?.typed, [key]: value } as Partial<Fields>;
    const start = this.current?.start ?? this.read();
    let refusal: string | undefined;
    try {
      this.write(typed, start);
    } catch (error) {
      refusal = toProblem(error).message;
    }
    this.draft = { over: this.owner().cell, typed, start, refusal };
  }

  /** Call it on blur. Returns whether the cell has all that was typed. */
  finish(): boolean {
    const { current } = this;
    this.draft = current?.refusal ? { ...current, finished: true } : undefined;
    return !this.draft;
  }

  private get current(): typeof this.draft {
    return this.draft?.over === this.owner().cell ? this.draft : undefined;
  }
}
