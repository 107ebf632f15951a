import * as v from 'valibot';
import { translatable } from '../../../engine';
import { defineEvents } from '../../behaviour/events';
import { interval, periodPlaceholders, spanOutput } from '../../behaviour/periods';
import { TREND, writeTrend } from '../../behaviour/trend';
import { FILTERS } from '../../filters/filter-parameters';
import { integer } from '../../parameters/schemas';
import { defineAnalysis } from '../../script/analysis';
import { DEFAULT_DAYS, defineCurrentEvents, FIGURES, writeFigures } from './figures';
import { STEPS, WINDOW_SECONDS, writeSteps } from './steps';
import { itemColumns, TOP_ITEMS, writeTopItems } from './top-items';

export const OVERVIEW = defineAnalysis({
  name: 'overview',
  title: translatable('Overview'),
  log: 'user_visit_action',
  parameters: v.object({ ...FILTERS.entries, days: integer(undefined), interval: interval('day') }),
  tables: [
    FIGURES,
    { ...TREND, table: 'overview_trend', segmented: undefined },
    STEPS,
    TOP_ITEMS,
    spanOutput('overview_span'),
  ],
  strategies: ['tuned', 'baseline'],
  write(script) {
    const events = defineEvents(script, {
      fields: ['event', 'kind', 'page_id', 'payment'],
      computed: itemColumns(script),
    });
    writeFigures(script, events);
    writeTrend(script, events);
    const current = defineCurrentEvents(script, events);
    writeSteps(script, current);
    writeTopItems(script, current);
  },
  placeholders: () => ({
    ...periodPlaceholders(),
    window: `"${WINDOW_SECONDS}"`,
    days: `whole_number(p, "days") if p["days"] else "${DEFAULT_DAYS}"`,
  }),
});
