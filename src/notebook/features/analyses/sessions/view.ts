import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';
import { labelsOf } from '../shared/filter-fields';
import { SESSION_FIELDS } from './fields';

export const sessionsView: AnalysisView = {
  title: t('Session analysis'),
  showsStages: true,
  fieldLabels: labelsOf(SESSION_FIELDS),
  cell: { kind: 'form', form: () => import('./session-form.svelte') },
  results: () => import('./session-results.svelte'),
};
