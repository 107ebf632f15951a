import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const trendsView: AnalysisView = {
  title: 'Trends',
  fieldLabels: { ...labelsOf(FILTER_FIELDS), interval: 'Interval', breakdown: 'Break down by' },
  cell: { kind: 'form', form: () => import('./trend-form.svelte') },
  results: () => import('./trend-results.svelte'),
};
