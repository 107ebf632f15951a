import * as v from 'valibot';
import { translatable } from '../../../engine';
import { defineEvents } from '../../behaviour/events';
import { interval, periodPlaceholders, spanOutput } from '../../behaviour/periods';
import { TREND, writeTrend } from '../../behaviour/trend';
import { FILTERS } from '../../filters/filter-parameters';
import { text } from '../../parameters/schemas';
import { defineAnalysis } from '../../script/analysis';

export const TRENDS = defineAnalysis({
  name: 'trends',
  title: translatable('Trends'),
  log: 'user_visit_action',
  parameters: v.object({ ...FILTERS.entries, interval: interval('day'), breakdown: text() }),
  tables: [TREND, spanOutput('trend_span')],
  strategies: ['tuned', 'baseline'],
  write(script) {
    const { breakdown } = script.context.parameters;
    writeTrend(script, defineEvents(script, { fields: ['payment'], breakdown }));
  },
  placeholders: periodPlaceholders,
});
