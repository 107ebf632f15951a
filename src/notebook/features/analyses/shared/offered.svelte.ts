import type { AnalysisCellState } from '../../../state/analysis-cell-state';
import type { Workspace } from '../../../state/workspace.svelte';

/** What a form offers from the log. It is read between runs, so that no result waits for it, and is unknown until then. */
export function offered<T>(
  cell: () => AnalysisCellState,
  read: (workspace: Workspace) => Promise<T>,
): { readonly current: T | undefined } {
  let found = $state.raw<T>();
  $effect(() => {
    const { run, output, failure, workspace } = cell();
    if (run.running || !(output || failure)) return;
    let wanted = true;
    void read(workspace).then((value) => wanted && (found = value));
    return () => (wanted = false);
  });
  return {
    get current(): T | undefined {
      return found;
    },
  };
}
