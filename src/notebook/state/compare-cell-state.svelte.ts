import * as v from 'valibot';
import { makesOwnData } from '../../compare/source';
import type { CompareProgress, Comparison } from '../../host/api';
import type { CompareCell } from '../document/notebook-file';
import { bindCompare } from '../document/variables';
import { STORED_OUTPUT, StoredCell } from './stored-cell';

interface CompareOutput {
  readonly comparison: Comparison;
}

export class CompareCellState extends StoredCell<CompareCell, CompareOutput> {
  readonly kind = 'compare';
  progress = $state.raw<CompareProgress>();
  protected readonly schema = v.object({
    ...STORED_OUTPUT,
    comparison: v.object({
      variants: v.pipe(
        v.array(v.looseObject({ figures: v.optional(v.any(), {}), goals: v.optional(v.any(), []) })),
        v.transform((variants) => variants as unknown as Comparison['variants']),
      ),
      verdict: v.string(),
      asExpected: v.boolean(),
      passed: v.optional(v.boolean()),
    }),
  });

  /** It runs everything several times, so it waits to be asked unless its file says otherwise. */
  override get automatic(): boolean {
    return Boolean(this.cell.auto) && !this.edited;
  }

  execute(): Promise<void> {
    const { source } = this;
    const { variables } = this.environment;
    this.progress = undefined;
    const onProgress = (progress: CompareProgress): void => void (this.progress = progress);
    return this.compute(async (engine, options) => {
      const comparison = await engine.compare(bindCompare(source, variables), { ...options, onProgress });
      // The page draws from the events, which the rows of system.tasks only repeat.
      const variants = comparison.variants.map((variant) => ({ ...variant, tasks: [] }));
      return { comparison: { ...comparison, variants } };
    });
  }

  protected override versionsRead({ comparison }: CompareOutput, source: string): Record<string, string> {
    if (makesOwnData(bindCompare(source, this.environment.variables))) return {};
    return this.inputVersions(
      source,
      comparison.variants.flatMap(({ events }) => events),
    );
  }
}
