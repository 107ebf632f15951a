// Resolves a task's inputs for one executor: finds the shuffle blocks, and leaves out what the executor already holds.
import type { DataType } from '../../core/types';
import {
  broadcastKey,
  cacheKey,
  fileKey,
  type ResolvedFragment,
  type ResolvedInput,
  type ResolvedShuffle,
  type ResolvedTask,
} from '../../contract/executor-protocol';
import { blocksFor } from '../../contract/shuffle-blocks';
import type { BlockTracker, TrackedShuffle } from './block-tracker';
import type { Fragment, ShuffleInput, TaskFragment, TaskInput } from '../../contract/stage';

export type Resolution =
  | { readonly kind: 'ready'; readonly fragment: ResolvedTask }
  | { readonly kind: 'missing'; readonly shuffles: ReadonlySet<TrackedShuffle> };

/** All that a task may read, with the inputs of any cached partition that it may have to compute. */
export function inputsOf(fragment: TaskFragment): TaskInput[] {
  const ofQueries = 'program' in fragment ? fragment.queries.flatMap(({ compute }) => compute.inputs) : [];
  return [...fragment.inputs, ...ofQueries].flatMap((input) =>
    input.kind === 'cached' ? [input, ...inputsOf(input.compute)] : input,
  );
}

/** The keys of the blocks that make a task cheaper on the executor that holds them. */
export function localityKeys(fragment: TaskFragment): string[] {
  const keys = inputsOf(fragment).flatMap((input) => {
    if (input.kind === 'file') return fileKey(input.fileId);
    return input.kind === 'cached' ? cacheKey(input.cacheId, input.partition) : [];
  });
  return [...new Set(keys)];
}

export function resolveFragment(
  task: TaskFragment,
  resultTypes: readonly DataType[],
  tracker: BlockTracker,
  heldBlocks: { has(key: string): boolean },
): Resolution {
  const missing = new Set<TrackedShuffle>();

  function resolve(fragment: TaskFragment, types: readonly DataType[]): ResolvedTask {
    if (!('program' in fragment)) return resolveStatement(fragment, types);
    const queries = fragment.queries.map((query) => ({
      relation: query.relation,
      compute: resolveStatement(query.compute, query.types),
    }));
    return { program: fragment.program, types, inputs: resolveAll(fragment.inputs), queries };
  }

  function resolveStatement(
    { inputs, ...statement }: Fragment,
    types: readonly DataType[],
  ): ResolvedFragment {
    return { ...statement, types, inputs: resolveAll(inputs) };
  }

  function resolveAll(inputs: readonly TaskInput[]): ResolvedInput[] {
    const byRelation = new Map<string, TaskInput>();
    for (const input of inputs) byRelation.set(input.relation, merged(input, byRelation.get(input.relation)));
    return [...byRelation.values()].map(resolveInput);
  }

  function resolveInput(input: TaskInput): ResolvedInput {
    const { relation } = input;
    switch (input.kind) {
      case 'shuffle':
        return resolveShuffle(input, tracker.shuffle(input.shuffleId), missing);
      case 'broadcast': {
        const key = broadcastKey(input.broadcastId);
        const content = heldBlocks.has(key) ? undefined : tracker.broadcast(input.broadcastId);
        return { kind: 'broadcast', relation, key, types: input.types, content };
      }
      case 'cached': {
        const key = cacheKey(input.cacheId, input.partition);
        const compute = heldBlocks.has(key) ? undefined : resolve(input.compute, input.types);
        return { kind: 'cached', relation, key, level: input.level, compute };
      }
      default:
        return input;
    }
  }

  const fragment = resolve(task, resultTypes);
  return missing.size > 0 ? { kind: 'missing', shuffles: missing } : { kind: 'ready', fragment };
}

/** Two scans of one file may read different columns of it. */
function merged(input: TaskInput, earlier: TaskInput | undefined): TaskInput {
  if (input.kind !== 'file' || earlier?.kind !== 'file') return input;
  return { ...input, columns: input.columns && earlier.columns && [...earlier.columns, ...input.columns] };
}

function resolveShuffle(
  { relation, maps, reducers }: ShuffleInput,
  shuffle: TrackedShuffle,
  missing: Set<TrackedShuffle>,
): ResolvedShuffle {
  const { outputs, layout, stage, shuffleId } = shuffle;
  if (maps[1] > outputs.length || reducers[1] > layout.partitions) {
    throw new Error(`A task reads past the maps or reducers of shuffle ${shuffleId}.`);
  }
  const types = stage.types.slice(0, layout.width);
  const blocks = outputs.slice(...maps).flatMap((output) => {
    if (!output) missing.add(shuffle);
    return output
      ? blocksFor(output, types, reducers).map((block) => ({ ...block, owner: output.owner }))
      : [];
  });
  return { kind: 'shuffle', relation, types, blocks };
}
