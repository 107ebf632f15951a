import type { AnalysisView } from '../../../state/analysis-view';

export const hotProductsView: AnalysisView = {
  title: 'Hot products',
  cell: { kind: 'form', form: () => import('./product-form.svelte') },
  results: () => import('./product-results.svelte'),
};
