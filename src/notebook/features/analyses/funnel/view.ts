import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const funnelView: AnalysisView = {
  title: t('Funnel'),
  fieldLabels: {
    ...labelsOf(FILTER_FIELDS),
    steps: t('Steps'),
    unit: t('Count'),
    window: t('Within'),
    breakdown: t('Break down by'),
  },
  cell: { kind: 'form', form: () => import('./funnel-form.svelte') },
  results: () => import('./funnel-results.svelte'),
};
