import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const funnelView: AnalysisView = {
  title: 'Funnel',
  fieldLabels: {
    ...labelsOf(FILTER_FIELDS),
    steps: 'Steps',
    unit: 'Count',
    window: 'Within',
    breakdown: 'Break down by',
  },
  cell: { kind: 'form', form: () => import('./funnel-form.svelte') },
  results: () => import('./funnel-results.svelte'),
};
