import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const hotProductsView: AnalysisView = {
  title: t('Hot products'),
  showsStages: true,
  fieldLabels: { ...labelsOf(FILTER_FIELDS), perDay: t('Rank') },
  cell: { kind: 'form', form: () => import('./product-form.svelte') },
  results: () => import('./product-results.svelte'),
};
