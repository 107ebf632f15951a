import type { ModuleName } from '../../../host/api';
import type { AnalysisViews } from '../../state/analysis-view';
import { adsView } from './ads/view';
import { funnelView } from './funnel/view';
import { hotProductsView } from './hot-products/view';
import { overviewView } from './overview/view';
import { pageFlowView } from './page-flow/view';
import { pathsView } from './paths/view';
import { retentionView } from './retention/view';
import { sessionsView } from './sessions/view';
import { trendsView } from './trends/view';

/** In the order of the menus. */
export const ANALYSIS_VIEWS: AnalysisViews = {
  overview: overviewView,
  trends: trendsView,
  funnel: funnelView,
  retention: retentionView,
  paths: pathsView,
  sessions: sessionsView,
  'page-flow': pageFlowView,
  'hot-products': hotProductsView,
  ads: adsView,
};

export const ANALYSIS_NAMES = Object.keys(ANALYSIS_VIEWS) as readonly ModuleName[];
