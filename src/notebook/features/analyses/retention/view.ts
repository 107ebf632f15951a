import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const retentionView: AnalysisView = {
  title: 'Retention',
  fieldLabels: {
    ...labelsOf(FILTER_FIELDS),
    interval: 'Interval',
    startEvent: 'Start with',
    returnEvent: 'Come back to',
  },
  cell: { kind: 'form', form: () => import('./retention-form.svelte') },
  results: () => import('./retention-results.svelte'),
};
