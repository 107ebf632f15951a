import { t } from '#messages';
import type { AnalysisView } from '../../../state/analysis-view';

export const adsView: AnalysisView = {
  title: t('Ad analysis'),
  showsStages: true,
  fieldLabels: { blacklistThreshold: t('Clicks that bring a ban'), url: t('Address') },
  cell: { kind: 'own', view: () => import('./ads-cell.svelte'), input: 'ad_log' },
  afterReport: () => import('./stream-report.svelte'),
  results: () => import('./ad-results.svelte'),
};
