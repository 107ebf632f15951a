import type { AnalysisView } from '../../../state/analysis-view';

export const sessionsView: AnalysisView = {
  title: 'Session analysis',
  cell: { kind: 'form', form: () => import('./session-form.svelte') },
  results: () => import('./session-results.svelte'),
};
