import { untrack } from 'svelte';
import { t } from '#messages';
import { language } from '../../common/language';
import { toProblem } from '../../common/problem';
import { mergeCells } from '../../document/merge';
import { parseNotebook, serializeNotebook } from '../../document/notebook-file';
import type { OpenNotebook } from '../../state/open-notebook.svelte';
import { labelled, type Draft, type Library, type Saved } from './library';
import { inPageLanguage } from './page-language';
import { hasTitle, titleOf, withLabel } from '../../document/title';

const COPY = t('my copy');

/** An open notebook, saved as it changes. */
export class AutosavedNotebook {
  /** Why the last change is not stored. */
  problem = $state<string>();
  /** Whether this is a copy that was made because another tab saved first. */
  rescued = $state(false);
  /** The text that it ships with, if it does. */
  shipped = $state<string>();
  /** What is stored, in the page's language. */
  private stored = $state.raw<Draft>();
  /** The stored text itself, by which another tab's change is noticed. */
  private seen?: string;
  /** The open notebook as it was when it last agreed with the store. */
  private agreed = $state.raw({ text: '', trusted: true });
  /** A shipped notebook shows, and can be changed, before its saved version has been read. */
  private opened: boolean;
  private turn: Promise<void> = Promise.resolve();
  private readonly stopWatching: () => void;

  constructor(
    readonly notebook: OpenNotebook,
    private readonly library: Library,
    origin: { readonly shipped: string } | { readonly saved: Saved },
    private readonly onRescue: (formerName: string) => void,
  ) {
    if ('saved' in origin) this.note(origin.saved);
    else this.shipped = origin.shipped;
    this.opened = 'saved' in origin;
    this.agree();
    this.stopWatching = $effect.root(() => {
      $effect(() => {
        void notebook.text;
        if (this.unsaved) untrack(() => void this.save());
      });
    });
  }

  /** The shipped or linked text, which a reset brings back. */
  get original(): string | undefined {
    return this.shipped ?? this.stored?.base;
  }

  get edited(): boolean {
    return this.original !== undefined && this.notebook.text !== this.original;
  }

  get superseded(): boolean {
    return this.edited && this.stored !== undefined && this.stored.base !== this.original;
  }

  get unsaved(): boolean {
    return this.notebook.text !== this.agreed.text || this.notebook.trusted !== this.agreed.trusted;
  }

  /** Takes over what is stored, unless this tab has changes of its own. */
  refresh(): Promise<void> {
    if (this.unsaved) return this.save();
    return this.inTurn(async () => {
      if (!this.opened) return this.open();
      const saved = await this.library.read(this.notebook.name);
      if (!this.unsaved && saved?.text !== this.seen) this.take(saved);
    });
  }

  save(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.opened) await this.open();
      if (!this.unsaved) return;
      const { name, text, trusted } = this.notebook;
      const draft = text === this.shipped ? undefined : { text, trusted, ...this.origin };
      const outcome = await this.library.save(name, this.seen, draft);
      if (outcome.kind === 'conflict') return draft ? this.rescue() : this.take(outcome.theirs);
      this.note(draft);
      this.agreed = { text, trusted };
    });
  }

  async replace(text: string): Promise<void> {
    if (text === this.original) this.notebook.reset(text);
    else this.notebook.load(text, t('the renaming'));
    void this.notebook.show();
    await this.save();
  }

  close(): void {
    this.stopWatching();
    this.notebook.close();
  }

  /** What the edits started from. */
  private get origin(): Pick<Draft, 'base' | 'language'> {
    const { base, language: ofBase } = this.stored?.base ? this.stored : { base: this.shipped, language };
    return { ...(base && { base }), ...(base && ofBase && { language: ofBase }) };
  }

  private note(stored: Draft | undefined): void {
    this.seen = stored?.text;
    this.stored = stored && inPageLanguage(stored, this.shipped);
  }

  /** Puts the saved version in place of the shipped one, with whatever was changed while it was read. */
  private async open(): Promise<void> {
    const { notebook } = this;
    const saved = await this.library.read(notebook.name);
    if (saved) {
      const [shipped, theirs] = [this.agreed.text, inPageLanguage(saved, this.shipped).text].map(
        (text) => parseNotebook(text, this.notebook.workspace.analysisNames).cells,
      );
      const mine = notebook.cells.map(({ cell }) => cell);
      notebook.startFrom(mergeCells(shipped, mine, theirs));
      notebook.trusted = saved.trusted;
      this.note(saved);
      this.agreed = { text: serializeNotebook({ cells: theirs }), trusted: saved.trusted };
    }
    this.opened = true;
  }

  /** The open notebook itself becomes the copy, so that its editors stay mounted and typing is not interrupted. */
  private async rescue(): Promise<void> {
    const { notebook } = this;
    const formerName = notebook.name;
    const copy = labelled(notebook, COPY);
    notebook.moveTo(await this.library.create(copy));
    const titled = notebook.cells.find(({ kind, source }) => kind === 'markdown' && hasTitle(source));
    if (titled) titled.edit(withLabel(titled.source, COPY));
    else notebook.prepend({ kind: 'markdown', source: `# ${titleOf(copy.text)}` });
    this.shipped = undefined;
    this.note(copy);
    this.agreed = copy;
    this.rescued = true;
    this.onRescue(formerName);
  }

  /** A notebook that another tab deleted stays on show, and an edit to it is kept as a copy. */
  private take(saved: Saved | undefined): void {
    const text = saved ? inPageLanguage(saved, this.shipped).text : this.shipped;
    if (text === undefined) return;
    if (text !== this.notebook.text) this.notebook.load(text, t("another tab's change"));
    this.notebook.trusted = saved?.trusted ?? true;
    this.note(saved);
    this.agree();
  }

  private agree(): void {
    this.agreed = { text: this.notebook.text, trusted: this.notebook.trusted };
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.turn = this.turn.then(work).then(
      () => void (this.problem = undefined),
      (error) => void (this.problem = toProblem(error).message),
    ));
  }
}
