import { t } from '#messages';
import type {
  GeneratorSettings,
  ImportOptions,
  ImportReport,
  InputFile,
  RunOptions,
  Shufflebook,
} from '../../host/api';
import type { GenerateOptions } from '../../modules/generator';
import { isBundleName } from '../document/notebook-file';
import { EventLogOpener } from './event-log-opener.svelte';
import { ImportDraft } from './import-draft.svelte';
import { KeptFiles } from './kept-files.svelte';
import { Run, type Outcome } from './run.svelte';
import type { Workspace } from './workspace.svelte';

export const FIRST_DEMO: GeneratorSettings = { actions: 100_000, weeks: 8, seed: 0, skew: 0 };

export type LoadNotice =
  | { readonly kind: 'imported'; readonly report: ImportReport }
  | { readonly kind: 'failed'; readonly message: string; readonly draft?: ImportDraft }
  | { readonly kind: 'stopped' };

/** Brings data into the workspace, from files or from the generator. */
export class DataLoader {
  readonly run: Run;
  readonly kept: KeptFiles;
  readonly eventLogs: EventLogOpener;
  activity = $state('');
  notice = $state.raw<LoadNotice>();
  /** The files that wait in the preview. */
  draft = $state.raw<ImportDraft>();
  /** The bundle that waits for the user to say what to take of it. */
  bundle = $state.raw<Blob>();
  /** How many data panels are on show. Each takes dropped files. */
  panels = $state(0);
  importing = $state(false);
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    private readonly onLoaded: () => void,
  ) {
    this.run = new Run(workspace.engine);
    this.kept = new KeptFiles(workspace.engine);
    this.eventLogs = new EventLogOpener(workspace);
  }

  /** Once the engine has `started`, an empty workspace gets the demo data. */
  fillIfEmpty(started: Promise<boolean>): Promise<void> {
    const filling = started.then(async (isUp) => {
      // An import from the console may be under way, and its tables are not listed yet.
      if (isUp && this.workspace.tables.length === 0 && !this.run.running)
        await this.generate(FIRST_DEMO, { ifAbsent: true });
    });
    this.last = filling;
    return filling;
  }

  /** Settles when no data is on its way, the first visit's included. */
  async idle(): Promise<void> {
    for (let awaited; awaited !== this.last;) await (awaited = this.last);
  }

  /** Shows how the files would be read. With `appendTo`, they are meant for that stored table. */
  preview(files: readonly InputFile[], appendTo?: string): void {
    if (files.length === 0) return this.refuse(t('There are no files in what was chosen.'));
    this.closePreview();
    const [{ name, content }] = files;
    if (files.length === 1 && isBundleName(name) && content instanceof Blob)
      return void (this.bundle = content);
    void this.kept.hold(files);
    const { engine, zone } = this.workspace;
    const inZone = this.workspace.guard(zone.restore()).then(() => engine);
    const draft = (this.draft = new ImportDraft(inZone, files, appendTo));
    void this.eventLogs.recognises(files).then((isLog) => {
      if (!isLog || this.draft !== draft) return;
      this.closePreview();
      this.eventLogs.preview(files);
    });
  }

  /** Keeps the previewed files as they are, and imports nothing. */
  keepDraft(draft: ImportDraft): Promise<void> {
    this.closePreview();
    return this.kept.keep(draft.wantedFiles);
  }

  closePreview(): void {
    this.draft?.run.stop();
    this.draft = undefined;
  }

  async importDraft(draft: ImportDraft, mode: ImportOptions['mode']): Promise<void> {
    this.closePreview();
    const files = draft.chosenFiles();
    const zone = draft.adoptZone ? draft.otherZone : undefined;
    const remember = draft.remember && draft.corrected;
    const activity =
      files.length === 1
        ? t('Importing {name}', { name: files[0].name })
        : t('Importing {count, number} files', { count: files.length });
    this.importing = true;
    const outcome = await this.load(activity, (engine, options) => {
      const importing = (): Promise<ImportReport> =>
        engine.importFiles(files, { ...options, mode, remember });
      return zone ? this.workspace.moveToZone(zone, importing) : importing();
    });
    this.importing = false;
    if (outcome.kind === 'done') this.notice = { kind: 'imported', report: outcome.value };
    this.end(outcome, draft);
  }

  async generate(settings: GeneratorSettings, extra?: GenerateOptions): Promise<void> {
    const activity = t('Generating {count, plural, one {# action} other {# actions}}', {
      count: settings.actions,
    });
    this.end(
      await this.load(activity, (engine, options) => engine.generate(settings, { ...options, ...extra })),
    );
  }

  /** With a `zone`, the session moves to it. */
  async addBundle(
    bundle: Blob,
    tables: readonly string[],
    zone?: string,
  ): Promise<Outcome<{ warnings: string[] }>> {
    // The first visit's demo data must not be stopped half-way.
    await this.idle();
    return this.load(t('Opening the bundle'), (engine, options) => {
      const adding = (): Promise<{ warnings: string[] }> => engine.addBundle(bundle, tables, options);
      return zone ? this.workspace.moveToZone(zone, adding) : adding();
    });
  }

  refuse(message: string): void {
    this.notice = { kind: 'failed', message };
  }

  private load<T>(
    activity: string,
    call: (engine: Shufflebook, options: RunOptions) => Promise<T>,
  ): Promise<Outcome<T>> {
    this.activity = activity;
    this.notice = undefined;
    const loading = this.run
      .start((engine, options) => call(engine, options).finally(() => this.workspace.refreshTables()))
      .then((outcome) => {
        if (outcome.kind === 'done') this.onLoaded();
        return outcome;
      });
    this.last = loading;
    return loading;
  }

  private end(outcome: Outcome<unknown>, draft?: ImportDraft): void {
    if (outcome.kind === 'stopped') this.notice = outcome;
    if (outcome.kind === 'failed') this.notice = { kind: 'failed', message: outcome.problem.message, draft };
  }
}
