import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';
import { withSampledFlow, withTakenFlow } from './default-flow';

export const pageFlowView: AnalysisView = {
  title: t('Page conversion'),
  showsStages: true,
  fieldLabels: { ...labelsOf(FILTER_FIELDS), targetPageFlow: t('Pages') },
  cell: { kind: 'form', form: () => import('./flow-form.svelte') },
  results: () => import('./flow-results.svelte'),
  guess: withSampledFlow,
  complete: withTakenFlow,
};
