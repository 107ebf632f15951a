import { autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap } from '@codemirror/commands';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { SQLDialect, StandardSQL } from '@codemirror/lang-sql';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Compartment, EditorState, type Extension, type Text } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { t } from '#messages';
import type { Position } from '../../engine';
import { completeNames } from './completion';
import { lineMarks, type LineMarks } from './line-marks';
import type { Vocabulary } from './vocabulary';

export interface EditorOptions {
  readonly label: string;
  readonly language?: 'sql' | 'js' | 'python' | 'markdown';
  /** For a column: its lines wrap and have no numbers. */
  readonly narrow?: boolean;
  readonly vocabulary?: () => Vocabulary;
  /** Without it the text is read-only. */
  readonly onEdit?: (text: string) => void;
  readonly onRun?: () => void;
}

const SPARK_SQL = SQLDialect.define({
  ...StandardSQL.spec,
  keywords:
    'all analyze and anti as asc between by cache case cast cluster create cross current delete desc describe ' +
    'distinct distribute drop else end except exists explain false filter following from full group having if ' +
    'in inner insert intersect interval into is join lateral left like limit not null nulls offset on or order ' +
    'outer over overwrite partition preceding replace right rlike row rows select semi set show sort table ' +
    'tables temp temporary then true unbounded union using values view when where window with',
  types: 'array bigint binary boolean decimal double float int map smallint string struct timestamp tinyint',
  identifierQuotes: '`',
  doubleQuotedStrings: true,
  backslashEscapes: true,
});

/** What CodeMirror itself says, to screen readers. */
const PHRASES = { Completions: t('Completions'), 'Selection deleted': t('Selection deleted') };

const COLORS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: 'var(--accent-text)' },
  { tag: [tags.string, tags.number, tags.bool, tags.null], color: 'var(--literal)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

const THEME = EditorView.theme({
  '&': { fontSize: 'var(--code-size, 13px)', maxHeight: 'var(--code-height, 75rem)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': {
    fontFamily: 'var(--mono)',
    lineHeight: 'var(--code-leading, 1.6)',
    padding: 'var(--code-inset, 10px) 0',
  },
  '.cm-content': { padding: '0', caretColor: 'var(--text) !important' },
  '.cm-gutters': { background: 'var(--wash)', color: 'var(--muted)', border: 'none', padding: '0 4px 0 6px' },
  // CodeMirror measures lines only once they are on screen, and guesses too low until then.
  '.cm-gutterElement + .cm-gutterElement': { minHeight: '1.6em' },
  '.cm-lineWrapping': { padding: '0 var(--code-margin, 6px)' },
  '.cm-differs': {
    background: 'color-mix(in srgb, var(--color) 14%, var(--surface))',
    boxShadow: 'inset 3px 0 var(--color)',
  },
  '.cm-long': { wordBreak: 'break-all' },
  '.cm-alike': { color: 'var(--muted)', fontStyle: 'italic' },
  '.cm-tooltip': {
    background: 'var(--surface)',
    color: 'var(--text)',
    border: '1px solid var(--line-strong)',
    borderRadius: '6px',
    boxShadow: 'var(--shadow)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)', borderRadius: '5px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent-text)',
    color: 'var(--on-accent)',
  },
  '.cm-error-place': {
    textDecoration: 'underline wavy var(--danger)',
    textUnderlineOffset: '3px',
    background: 'var(--danger-wash)',
  },
});

/**
 * CodeMirror for Spark SQL, Python and JavaScript. Tab is left to the browser, so the keyboard can leave the editor, and
 * Undo to the notebook, which has one history for all its cells.
 */
export class CodeEditor {
  private readonly view: EditorView;
  private readonly marks = new Compartment();
  private showing = false;
  /** Whether the last key was a shortcut, such as Undo's, and no typing. */
  private afterShortcut = false;

  constructor(parent: HTMLElement, options: EditorOptions) {
    const { label, language = 'sql', narrow, vocabulary, onEdit, onRun } = options;
    const run = (): boolean => {
      onRun?.();
      return true;
    };
    const grammar = new Compartment();
    this.view = new EditorView({
      parent,
      extensions: [
        keymap.of([{ key: 'Shift-Enter', run }, { key: 'Mod-Enter', run }, ...defaultKeymap]),
        EditorView.domEventObservers({
          keydown: ({ ctrlKey, metaKey }) => void (this.afterShortcut = ctrlKey || metaKey),
          input: () => void (this.afterShortcut = false),
        }),
        EditorState.phrases.of(PHRASES),
        bracketMatching(),
        language === 'markdown' || narrow ? EditorView.lineWrapping : lineNumbers(),
        grammar.of({ markdown: [], python: [], sql: SPARK_SQL.language, js: javascriptLanguage }[language]),
        onEdit && vocabulary && language !== 'markdown'
          ? autocompletion({
              icons: false,
              override: [(context) => completeNames(context, vocabulary(), language)],
            })
          : [],
        syntaxHighlighting(COLORS),
        THEME,
        this.marks.of([]),
        EditorState.readOnly.of(!onEdit),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged && !this.showing) onEdit?.(update.state.doc.toString());
        }),
      ],
    });
    if (language !== 'python') return;
    import('./python-grammar').then(
      ({ PYTHON }) => this.view.dispatch({ effects: grammar.reconfigure(PYTHON) }),
      // Offline before its first use, the text is only plain.
      () => undefined,
    );
  }

  show(text: string, errorAt: Position | undefined, lines?: LineMarks): void {
    const { view } = this;
    this.showing = true;
    const shown = view.state.doc.toString();
    if (text !== shown) {
      const changes = difference(shown, text);
      const cursor = { selection: { anchor: changes.from + changes.insert.length }, scrollIntoView: true };
      view.dispatch({ changes, ...(view.hasFocus && this.afterShortcut && cursor) });
    }
    const marks = [errorAt ? markAt(view.state.doc, errorAt) : [], lines ? lineMarks(lines) : []];
    view.dispatch({ effects: this.marks.reconfigure(marks) });
    this.showing = false;
  }

  focus(): void {
    this.view.contentDOM.focus();
  }

  destroy(): void {
    this.view.destroy();
  }
}

/** The one replacement that leaves the texts' common start and end alone. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const most = Math.min(before.length, after.length);
  let from = 0;
  while (from < most && before[from] === after[from]) from++;
  let tail = 0;
  while (tail < most - from && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}

/** Marks the word at a place, or the last character if the place is past the line's end. */
function markAt(doc: Text, position: Position): Extension {
  const line = doc.line(Math.max(1, Math.min(position.line, doc.lines)));
  if (line.length === 0) return [];
  const offset = Math.max(0, Math.min(position.column, line.length) - 1);
  const length = /^[\w.]+/.exec(line.text.slice(offset))?.[0].length ?? 1;
  const from = line.from + offset;
  return EditorView.decorations.of(
    Decoration.set(Decoration.mark({ class: 'cm-error-place' }).range(from, from + length)),
  );
}
