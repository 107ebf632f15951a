import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const hotProductsView: AnalysisView = {
  title: 'Hot products',
  showsStages: true,
  fieldLabels: { ...labelsOf(FILTER_FIELDS), perDay: 'Rank' },
  cell: { kind: 'form', form: () => import('./product-form.svelte') },
  results: () => import('./product-results.svelte'),
};
