import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const retentionView: AnalysisView = {
  title: t('Retention'),
  fieldLabels: {
    ...labelsOf(FILTER_FIELDS),
    interval: t('Interval'),
    startEvent: t('Start with'),
    returnEvent: t('Come back to'),
  },
  cell: { kind: 'form', form: () => import('./retention-form.svelte') },
  results: () => import('./retention-results.svelte'),
};
