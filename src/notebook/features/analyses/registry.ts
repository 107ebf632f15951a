import type { ModuleName } from '../../../host/api';
import type { AnalysisViews } from '../../state/analysis-view';
import { adsView } from './ads/view';
import { hotProductsView } from './hot-products/view';
import { pageFlowView } from './page-flow/view';
import { sessionsView } from './sessions/view';

/** In the order of the menus. */
export const ANALYSIS_VIEWS = {
  sessions: sessionsView,
  'page-flow': pageFlowView,
  'hot-products': hotProductsView,
  ads: adsView,
} as AnalysisViews;

export const ANALYSIS_NAMES = Object.keys(ANALYSIS_VIEWS) as readonly ModuleName[];
