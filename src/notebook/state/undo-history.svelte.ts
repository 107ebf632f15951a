import { t } from '#messages';

const MOST_STEPS = 1000;
/** Edits of one thing that follow each other faster than this are one step. */
const PAUSE_MS = 1000;

export interface UndoStep<State> {
  /** The words after "Undo" on the button. */
  readonly label: string;
  readonly before: State;
  readonly after: State;
}

/** Undo and redo over immutable states. No state that Undo has left is ever dropped by a later edit. */
export class UndoHistory<State> {
  done = $state.raw<readonly UndoStep<State>[]>([]);
  /** The one to redo next comes last. */
  undone = $state.raw<readonly UndoStep<State>[]>([]);
  private open?: { readonly subject: object; readonly time: number };

  constructor(private present: State) {}

  /** Every state that can be brought back. */
  get states(): State[] {
    return [...this.done, ...this.undone].flatMap(({ before, after }) => [before, after]);
  }

  /** With a `subject`, the change may join the last one. */
  record(label: string, after: State, subject?: object, time = Date.now()): void {
    const { open, present, undone } = this;
    const steps = [...this.done];
    if (undone.length > 0) {
      // As in Emacs, the undone steps stay in the history, followed by their undoing.
      steps.push(...undone.toReversed(), {
        label: t('the earlier Undo'),
        before: undone[0].after,
        after: present,
      });
    }
    const joins = open && open.subject === subject && time - open.time < PAUSE_MS;
    const before = (joins ? steps.pop()?.before : undefined) ?? present;
    this.done = [...steps, { label, before, after }].slice(-MOST_STEPS);
    this.undone = [];
    this.present = after;
    this.open = subject && { subject, time };
  }

  /** The next change is a step of its own. */
  endStep(): void {
    this.open = undefined;
  }

  undo(): State | undefined {
    const step = this.done.at(-1);
    if (!step) return undefined;
    this.done = this.done.slice(0, -1);
    this.undone = [...this.undone, step];
    this.endStep();
    return (this.present = step.before);
  }

  redo(): State | undefined {
    const step = this.undone.at(-1);
    if (!step) return undefined;
    this.undone = this.undone.slice(0, -1);
    this.done = [...this.done, step];
    this.endStep();
    return (this.present = step.after);
  }

  startFrom(state: State): void {
    this.done = this.undone = [];
    this.present = state;
    this.endStep();
  }
}
