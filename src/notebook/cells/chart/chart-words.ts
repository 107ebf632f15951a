// What the choices in a chart's definition are called.
import { t } from '#messages';
import type { ChartSpec } from '../../document/chart';

type Choice = 'mark' | 'aggregate' | 'layout' | 'sort' | 'interval' | 'scales';

export const CHART_WORDS: { readonly [Key in Choice]: Record<NonNullable<ChartSpec[Key]>, string> } = {
  mark: {
    bar: t('bar'),
    'horizontal bar': t('horizontal bar'),
    line: t('line'),
    area: t('area'),
    dot: t('dot'),
    histogram: t('histogram'),
    heatmap: t('heatmap'),
    funnel: t('funnel'),
    sankey: t('Sankey diagram'),
    figures: t('headline figures'),
  },
  aggregate: {
    count: t('count'),
    sum: t('sum'),
    avg: t('mean'),
    median: t('median'),
    min: t('min'),
    max: t('max'),
    distinct: t('distinct count'),
  },
  layout: { stacked: t('stacked'), grouped: t('grouped'), percent: '100%' },
  sort: { x: t('by name'), y: t('largest first'), rows: t('as the rows come') },
  interval: { hour: t('hour'), day: t('day'), week: t('week'), month: t('month'), year: t('year') },
  scales: { own: t('own') },
};
