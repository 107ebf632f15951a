import type { InputFile, KeptFile, Shufflebook } from '../../host/api';
import { toProblem } from '../common/problem';

/** The files that `spark.read`, `textFile` and LOAD DATA find by name. */
export class KeptFiles {
  files = $state.raw<readonly KeptFile[]>([]);
  open = $state(false);
  problem = $state<string>();
  private changes = $state(0);
  /** What was dropped for import, in case the user wants it kept after all. */
  private dropped: Readonly<Record<string, InputFile>> = {};

  constructor(private readonly engine: Promise<Shufflebook>) {}

  get busy(): boolean {
    return this.changes > 0;
  }

  refresh(): Promise<void> {
    return this.change(async () => undefined);
  }

  /** Makes files readable until the tab closes. */
  hold(files: readonly InputFile[]): Promise<void> {
    this.dropped = { ...this.dropped, ...Object.fromEntries(files.map((file) => [file.name, file])) };
    return this.change((engine) => engine.keepFiles(files, { lasting: false }));
  }

  /** Those of these names that `hold` was given. */
  held(names: readonly string[]): InputFile[] {
    return names.filter((name) => Object.hasOwn(this.dropped, name)).map((name) => this.dropped[name]);
  }

  keep(files: readonly InputFile[]): Promise<void> {
    this.open = true;
    this.problem = undefined;
    return this.change((engine) => engine.keepFiles(files));
  }

  delete(names: readonly string[]): Promise<void> {
    this.problem = undefined;
    return this.change((engine) => engine.deleteFiles(names));
  }

  private async change(work: (engine: Shufflebook) => Promise<void>): Promise<void> {
    // The page says elsewhere why an engine did not start.
    const engine = await this.engine.catch(() => undefined);
    if (!engine) return;
    const report = (error: unknown): void => void (this.problem = toProblem(error).message);
    this.changes++;
    await work(engine).catch(report);
    await engine.files().then((files) => (this.files = files), report);
    this.changes--;
  }
}
