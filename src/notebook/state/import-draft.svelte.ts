import type { Corrections, FilePreview, InputFile, Shufflebook } from '../../host/api';
import type { FileChoice, PreviewOptions } from '../../ingest';
import { groupBy } from '../../engine';
import { isLog } from './input-tables';
import { Run } from './run.svelte';

/** Files that are read alike, such as the parts of one table. They are shown and corrected as one. */
export interface FileGroup {
  readonly key: string;
  readonly previews: readonly FilePreview[];
  readonly leftOut: boolean;
}

/** Tells apart the files in one archive, too. */
function keyOf({ input, name }: FilePreview): string {
  return `${input}:${name}`;
}

/** Files that are about to be imported: how they would be read, and what the user has corrected. */
export class ImportDraft {
  /** Reads the files' first rows. */
  readonly run: Run;
  /** Then reads all their rows. An import need not wait for it. */
  readonly fullRun: Run;
  remember = $state(true);
  /** Whether `otherZone` is to become the session's. */
  adoptZone = $state(true);
  sessionZone = $state<string>();
  /** Why there is no preview of the files as they now are. */
  problem = $state<string>();
  /** Why reading all rows failed, so that the preview covers only the first. */
  fullProblem = $state<string>();
  private previews = $state.raw<readonly FilePreview[]>([]);
  private leftOut = $state.raw<readonly string[]>([]);
  private choices = $state.raw<Readonly<Record<string, FileChoice | undefined>>>({});
  private readonly files: readonly InputFile[];
  private unchecked: number[];
  private stopped = false;
  /** Set by a file's first preview, so that groups stay in place while they are corrected. */
  private readonly groupKeys: Record<string, string> = {};

  constructor(
    engine: Promise<Shufflebook>,
    files: readonly InputFile[],
    readonly appendTo: string | undefined,
  ) {
    this.run = new Run(engine);
    this.fullRun = new Run(engine);
    this.files = files
      .map((file) => ({ ...file, table: appendTo }))
      .sort((a, b) => a.name.localeCompare(b.name));
    this.unchecked = files.map((_, input) => input);
    void this.check();
  }

  get groups(): FileGroup[] {
    return [...groupBy(this.previews, (preview) => this.groupKeyOf(preview))].map(([key, previews]) => ({
      key,
      previews,
      leftOut: previews.every((preview) => this.isLeftOut(preview)),
    }));
  }

  get included(): FilePreview[] {
    return this.previews.filter((preview) => !this.isLeftOut(preview));
  }

  /** The files as they were given, even those that could not be previewed, without any that are left out. */
  get wantedFiles(): InputFile[] {
    const inputs = (previews: readonly FilePreview[]): number[] => previews.map(({ input }) => input);
    const [previewed, included] = [inputs(this.previews), inputs(this.included)];
    return this.files.filter((_, input) => included.includes(input) || !previewed.includes(input));
  }

  get ready(): boolean {
    const { included } = this;
    return (
      !this.run.running &&
      !this.problem &&
      included.length > 0 &&
      included.every(({ questions }) => questions.length === 0)
    );
  }

  /** The time zone of a log, if it is not the one in which days and hours are counted. */
  get otherZone(): string | undefined {
    const logs = this.included.filter(({ table }) => isLog(table));
    return logs.map(({ choices }) => choices.timeZone).find((zone) => zone && zone !== this.sessionZone);
  }

  get corrected(): boolean {
    return this.included.some((preview) => this.choices[keyOf(preview)] !== undefined);
  }

  isCorrected({ previews }: FileGroup): boolean {
    const { table = this.appendTo, corrections = {} } = this.choices[keyOf(previews[0])] ?? {};
    return table !== this.appendTo || Object.keys(corrections).length > 0;
  }

  setTable(group: FileGroup, table: string): void {
    // Another table has other fields and events.
    this.edit(group, ({ corrections }) => ({
      table,
      corrections: { ...corrections, mapping: undefined, events: undefined },
    }));
  }

  correct(group: FileGroup, change: Corrections): void {
    this.edit(group, ({ table, corrections: before = {} }) => {
      const mapping = change.mapping && { mapping: { ...before.mapping, ...change.mapping } };
      const events = change.events && { events: { ...before.events, ...change.events } };
      return { table, corrections: { ...before, ...change, ...mapping, ...events } };
    });
  }

  reset(group: FileGroup): void {
    this.edit(group, () => ({ table: this.appendTo, corrections: {} }));
  }

  leaveOut({ previews }: FileGroup, out: boolean): void {
    const keys = previews.map(keyOf);
    this.leftOut = out ? [...this.leftOut, ...keys] : this.leftOut.filter((key) => !keys.includes(key));
    void this.check();
  }

  chosenFiles(): InputFile[] {
    return this.chosenInputs().map((input) => this.inputFile(input, true));
  }

  /** Resumes reading, for a draft that comes back after `stop`. */
  resume(): void {
    if (this.stopped) void this.check();
  }

  stop(): void {
    this.stopped = true;
    this.run.stop();
    this.fullRun.stop();
  }

  private isLeftOut(preview: FilePreview): boolean {
    return this.leftOut.includes(keyOf(preview));
  }

  private chosenInputs(): number[] {
    return [...groupBy(this.included, ({ input }) => input).keys()];
  }

  private inputFile(input: number, withoutLeftOut: boolean): InputFile {
    const members = this.previews
      .filter((preview) => preview.input === input)
      .flatMap((preview) => {
        const choice = withoutLeftOut && this.isLeftOut(preview) ? null : this.choices[keyOf(preview)];
        return choice === undefined ? [] : [[preview.name, choice] as const];
      });
    return { ...this.files[input], members: Object.fromEntries(members) };
  }

  private edit({ previews }: FileGroup, change: (before: FileChoice) => FileChoice): void {
    const changed = previews.map((preview) => {
      const { input, table, remembered } = preview;
      if (!this.unchecked.includes(input)) this.unchecked.push(input);
      // Corrections replace the remembered choices as a whole, so the first correction starts from those.
      const first = remembered ? { table, corrections: remembered } : { table: this.appendTo };
      return [keyOf(preview), change(this.choices[keyOf(preview)] ?? first)] as const;
    });
    this.choices = { ...this.choices, ...Object.fromEntries(changed) };
    void this.check();
  }

  private async check(): Promise<void> {
    this.fullRun.stop();
    this.stopped = false;
    this.fullProblem = undefined;
    const inputs = [...this.unchecked];
    const files = inputs.map((input) => this.inputFile(input, false));
    const outcome = await this.run.start(async (engine, options) => {
      this.sessionZone = (await engine.status()).timeZone;
      return engine.previewFiles(files, options);
    });
    if (outcome.kind === 'failed') this.problem = outcome.problem.message;
    if (outcome.kind !== 'done') return;
    const kept = this.previews.filter(({ input }) => !inputs.includes(input));
    const fresh = outcome.value.map((preview) =>
      this.withLateEvents({ ...preview, input: inputs[preview.input] }),
    );
    this.previews = [...kept, ...fresh].sort((a, b) => a.input - b.input);
    this.problem = undefined;
    this.unchecked = [];
    if (!this.stopped) await this.checkAllRows();
  }

  private async checkAllRows(): Promise<void> {
    const [inputs, files, { choices, leftOut }] = [this.chosenInputs(), this.chosenFiles(), this];
    const outcome = await this.fullRun.start((engine, run) => {
      const options: PreviewOptions = { ...run, allRows: true };
      return engine.previewFiles(files, options);
    });
    // It may have ended just as a correction stopped it.
    if (choices !== this.choices || leftOut !== this.leftOut) return;
    if (outcome.kind === 'failed') this.fullProblem = outcome.problem.message;
    if (outcome.kind !== 'done') return;
    const fresh = groupBy(
      outcome.value.map((preview) => ({ ...preview, input: inputs[preview.input] })),
      keyOf,
    );
    this.previews = this.previews.map((preview) => fresh.get(keyOf(preview))?.shift() ?? preview);
  }

  /** The events that only later rows have stay selectable while those rows are read again. */
  private withLateEvents(preview: FilePreview): FilePreview {
    const { table, choices } = preview;
    const before = this.previews.find((each) => keyOf(each) === keyOf(preview));
    if (!before || before.table !== table || before.choices.mapping?.event !== choices.mapping?.event)
      return preview;
    const corrected = this.choices[keyOf(preview)]?.corrections?.events;
    if (!choices.events || !corrected) return preview;
    return {
      ...preview,
      choices: { ...choices, events: { ...before.choices.events, ...corrected, ...choices.events } },
    };
  }

  private groupKeyOf(preview: FilePreview): string {
    const { input, name, kind, table, columns, choices, questions } = preview;
    const place = table === undefined ? name.replace(/\/[^/]*$/, '') : table;
    const readable = questions.every(({ about }) => about !== 'file');
    const shape = [
      place,
      kind,
      columns,
      choices.encoding ?? choices.charset,
      choices.separator,
      choices.headerLine,
    ];
    return (this.groupKeys[keyOf(preview)] ??= JSON.stringify(readable ? shape : [input, name]));
  }
}
