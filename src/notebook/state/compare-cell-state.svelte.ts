import * as v from 'valibot';
import { makesOwnData } from '../../compare/source';
import type { CompareProgress, Comparison } from '../../host/api';
import { language } from '../common/language';
import { judgeChallenge, type Judgement } from '../document/challenge';
import type { CompareCell } from '../document/notebook-file';
import { bindCompare } from '../document/variables';
import { RunLog, type RunRecords } from './run-log';
import { STORED_OUTPUT, StoredCell, type Stored } from './stored-cell';

interface CompareOutput {
  readonly comparison: Comparison;
  /** The page's at the time of the run. Without it, that was English. */
  readonly language?: string;
}

/** The run in progress. */
export interface LiveRun {
  readonly variant: string;
  readonly records: RunRecords;
  readonly now: number;
}

const REDRAW_MS = 80;

export class CompareCellState extends StoredCell<CompareCell, CompareOutput> {
  readonly kind = 'compare';
  progress = $state.raw<CompareProgress>();
  /** Only each variant's first run is followed, since drawing takes time from the cores that the others are timed on. */
  live = $state.raw<LiveRun>();
  protected readonly schema = v.object({
    ...STORED_OUTPUT,
    language: v.optional(v.string()),
    comparison: v.object({
      variants: v.pipe(
        v.array(v.looseObject({ figures: v.optional(v.any(), {}), goals: v.optional(v.any(), []) })),
        v.transform((variants) => variants as unknown as Comparison['variants']),
      ),
      verdict: v.string(),
      reasons: v.optional(v.any()),
      asExpected: v.boolean(),
      passed: v.optional(v.boolean()),
    }),
  });

  /** It runs everything several times, so it waits to be asked unless its file says otherwise. */
  override get automatic(): boolean {
    return Boolean(this.cell.auto) && !this.edited;
  }

  /** For a shipped challenge: whether its last run solved it as it was set. */
  get judgement(): Judgement | undefined {
    const { shipped, variables } = this.environment;
    return this.output && judgeChallenge({ ...this.output, shipped, variables });
  }

  execute(): Promise<void> {
    const { source } = this;
    const { variables } = this.environment;
    this.progress = this.live = undefined;
    return this.compute(async (engine, options) => {
      let followed: { variant: string; log: RunLog } | undefined;
      const redraw = (): void => {
        if (options.signal?.aborted) return;
        this.live = followed && {
          variant: followed.variant,
          records: followed.log.records(),
          now: Date.now(),
        };
      };
      const onProgress = (progress: CompareProgress): void => {
        const { variant, provisional, group } = progress;
        const isFirst = variant !== undefined && !provisional?.some(({ name }) => name === variant);
        followed = isFirst ? { variant, log: new RunLog(group) } : undefined;
        if (!options.signal?.aborted) this.progress = progress;
        redraw();
      };
      const timer = setInterval(redraw, REDRAW_MS);
      const unsubscribe = engine.subscribe((events) => followed?.log.add(events));
      try {
        const comparison = await engine.compare(bindCompare(source, variables), { ...options, onProgress });
        // The page draws from the events, which the rows of system.tasks only repeat.
        const variants = comparison.variants.map((variant) => ({ ...variant, tasks: [] }));
        return { comparison: { ...comparison, variants }, language };
      } finally {
        clearInterval(timer);
        unsubscribe();
      }
    });
  }

  /** A shipped comparison's names change with the language, and a result under the former ones fits no column. */
  protected override async readOutput(): Promise<Stored<CompareOutput> | undefined> {
    const output = await super.readOutput();
    return output && ((output.language ?? 'en') === language || this.matchesSource(output))
      ? output
      : undefined;
  }

  protected override versionsRead({ comparison }: CompareOutput, source: string): Record<string, string> {
    if (makesOwnData(bindCompare(source, this.environment.variables))) return {};
    return this.inputVersions(
      source,
      comparison.variants.flatMap(({ events }) => events),
    );
  }
}
