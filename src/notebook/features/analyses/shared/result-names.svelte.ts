import type { ResultsProps } from '../../../state/analysis-view';
import { hasLogOf, namesOf, NO_NAMES, type Names } from './names';
import { getReport } from '../../../widgets/report-context';

/** The names of a result's ids. It has none until they are read, so that the chart need not wait for them. */
export function resultNames(
  kind: 'category' | 'product',
  subject: () => Pick<ResultsProps, 'workspace' | 'result'> & { ids: readonly string[] },
): { readonly current: Names } {
  let names = $state.raw(NO_NAMES);
  const report = getReport();
  $effect(() => {
    const { workspace, result, ids } = subject();
    let wanted = true;
    if (hasLogOf(workspace, result)) {
      const reading = namesOf(workspace, kind, ids).then((found) => wanted && (names = found));
      report?.waitFor(reading);
    } else names = NO_NAMES;
    return () => (wanted = false);
  });
  return {
    get current(): Names {
      return names;
    },
  };
}
