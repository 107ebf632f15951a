// The cells that do not run.
import { writeSpec } from '../document/json-spec';
import { parseKnob, type Knob } from '../document/knob';
import type { InputCell, MarkdownCell, QuestionCell } from '../document/notebook-file';
import { parseQuestion, type Question } from '../document/question';
import { EditableCell } from './editable-cell.svelte';

abstract class StaticCell<C extends MarkdownCell | InputCell | QuestionCell> extends EditableCell<C> {
  /** Whether its editor is open. */
  editing = $state(false);
}

export class MarkdownCellState extends StaticCell<MarkdownCell> {
  readonly kind = 'markdown';
}

export class QuestionCellState extends StaticCell<QuestionCell> {
  readonly kind = 'question';
  /** The index of the option that the reader chose. */
  guess = $state<number>();

  get question(): Question {
    return parseQuestion(this.source);
  }

  /** Throws if the question would be invalid, and then changes nothing. */
  change(changes: Partial<Question>): void {
    this.edit(writeSpec(parseQuestion(writeSpec({ ...this.question, ...changes }))));
  }
}

export class InputCellState extends StaticCell<InputCell> {
  readonly kind = 'input';

  get knob(): Knob {
    return parseKnob(this.source);
  }

  /** Throws if the knob would be invalid, and then changes nothing. */
  change(changes: object): void {
    this.edit(writeSpec(parseKnob(writeSpec({ ...this.knob, ...changes }))));
  }
}
