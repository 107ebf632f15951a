// Marks the lines in which a text differs from others, and folds long runs of the rest.
import type { Extension, Range, Text } from '@codemirror/state';
import { Decoration, EditorView, WidgetType } from '@codemirror/view';
import { t } from '#messages';

export interface LineMarks {
  /** Counted from 1. */
  readonly differing: readonly number[];
  readonly fold: boolean;
}

const LEAST_FOLDED = 3;
/** A text of this many lines is shown whole. */
const SHORT = 6;
/** Such as a setting's key, which would otherwise leave `SET` on a line of its own. */
const LONG_WORD = /\S{40}/;

class Fold extends WidgetType {
  constructor(private readonly lines: number) {
    super();
  }

  toDOM(): HTMLElement {
    const textContent = t('⋯ {count} lines alike', { count: this.lines });
    return Object.assign(document.createElement('span'), { className: 'cm-alike', textContent });
  }

  /** A click focuses the editor, which unfolds it. */
  override ignoreEvent(): boolean {
    return false;
  }
}

export function lineMarks(marks: LineMarks): Extension {
  return EditorView.decorations.compute(['doc'], ({ doc }) => Decoration.set(decorations(doc, marks), true));
}

function decorations(doc: Text, { differing, fold }: LineMarks): Range<Decoration>[] {
  const lines = differing.filter((line) => line <= doc.lines);
  const marked = lines.map((line) => {
    const { from, text } = doc.line(line);
    return Decoration.line({ class: LONG_WORD.test(text) ? 'cm-differs cm-long' : 'cm-differs' }).range(from);
  });
  if (!fold || lines.length === 0 || doc.lines <= SHORT) return marked;
  const folds = [...lines, doc.lines + 1].flatMap((next, i) => {
    const first = (lines[i - 1] ?? 0) + 1;
    if (next - first < LEAST_FOLDED) return [];
    return Decoration.replace({ widget: new Fold(next - first) }).range(
      doc.line(first).from,
      doc.line(next - 1).to,
    );
  });
  return [...marked, ...folds];
}
