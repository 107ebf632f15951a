import type { AnalysisView } from '../../../state/analysis-view';
import { withSuggestedFlow } from './paths';

export const pageFlowView: AnalysisView = {
  title: 'Page conversion',
  cell: { kind: 'form', form: () => import('./flow-form.svelte') },
  results: () => import('./flow-results.svelte'),
  complete: withSuggestedFlow,
};
