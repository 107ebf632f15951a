import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

export const pathsView: AnalysisView = {
  title: t('Paths'),
  fieldLabels: { ...labelsOf(FILTER_FIELDS), start: t('Start page'), depth: t('Depth') },
  cell: { kind: 'form', form: () => import('./path-form.svelte') },
  results: () => import('./path-results.svelte'),
};
