import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const pathsView: AnalysisView = {
  title: 'Paths',
  fieldLabels: { ...labelsOf(FILTER_FIELDS), start: 'Start page', depth: 'Depth' },
  cell: { kind: 'form', form: () => import('./path-form.svelte') },
  results: () => import('./path-results.svelte'),
};
