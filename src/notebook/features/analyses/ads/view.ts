import type { AnalysisView } from '../../../state/analysis-view';

export const adsView: AnalysisView = {
  title: 'Ad analysis',
  showsStages: true,
  fieldLabels: { blacklistThreshold: 'Clicks that bring a ban', url: 'Address' },
  cell: { kind: 'own', view: () => import('./ads-cell.svelte'), input: 'ad_log' },
  afterReport: () => import('./stream-report.svelte'),
  results: () => import('./ad-results.svelte'),
};
