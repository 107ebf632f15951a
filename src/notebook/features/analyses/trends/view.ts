import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const trendsView: AnalysisView = {
  title: t('Trends'),
  fieldLabels: { ...labelsOf(FILTER_FIELDS), interval: t('Interval'), breakdown: t('Break down by') },
  cell: { kind: 'form', form: () => import('./trend-form.svelte') },
  results: () => import('./trend-results.svelte'),
};
