import { t } from '#messages';
import { valueText } from '../../../common/format';
import type { AnalysisView } from '../../../state/analysis-view';
import { fieldText } from '../../../state/parameters';
import { FILTER_FIELDS, labelsOf } from '../shared/filter-fields';

/** A trend over so few days is drawn by the hour. */
const FEW_DAYS = 3;

export const overviewView: AnalysisView = {
  title: t('Overview'),
  fieldLabels: { ...labelsOf(FILTER_FIELDS), days: t('Period'), interval: t('interval') },
  cell: { kind: 'form', form: () => import('./overview-form.svelte') },
  results: () => import('./overview-results.svelte'),
  complete(param, { tables }) {
    const days = new Set(tables.overview_trend.map(({ period }) => valueText(period).slice(0, 10))).size;
    return days > 0 && days <= FEW_DAYS && !fieldText(param, 'interval')
      ? { ...param, interval: 'hour' }
      : param;
  },
};
