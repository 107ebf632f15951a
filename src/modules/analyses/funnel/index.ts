import * as v from 'valibot';
import { translatable } from '../../../engine';
import { defineEvents } from '../../behaviour/events';
import {
  FUNNEL_DROPOUT,
  FUNNEL_PARAMETERS,
  FUNNEL_PENDING,
  FUNNEL_RATES,
  funnelUse,
  writeFunnel,
} from '../../behaviour/funnel';
import { stepPlaceholders } from '../../behaviour/funnel-steps';
import { FILTERS } from '../../filters/filter-parameters';
import { text } from '../../parameters/schemas';
import { defineAnalysis } from '../../script/analysis';

export const FUNNEL = defineAnalysis({
  name: 'funnel',
  title: translatable('Funnel'),
  log: 'user_visit_action',
  parameters: v.object({ ...FILTERS.entries, ...FUNNEL_PARAMETERS.entries, breakdown: text() }),
  tables: [FUNNEL_RATES, FUNNEL_PENDING, FUNNEL_DROPOUT],
  strategies: ['tuned', 'baseline'],
  write(script) {
    const { parameters } = script.context;
    const events = defineEvents(script, {
      ...funnelUse(script, parameters),
      breakdown: parameters.breakdown,
    });
    writeFunnel(script, events, parameters);
  },
  placeholders: ({ page }) => stepPlaceholders(page),
});
