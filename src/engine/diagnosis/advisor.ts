import { worded } from '../core/phrase';
import { factsOf, type Advice, type Finding, type RunRecords } from './advisor-facts';
import { missedBroadcasts, repeatedQueries, repeatedRdds } from './advisor-plans';
import { skewIn } from './advisor-skew';
import { fewTasksIn, manyTasksIn, spillIn } from './advisor-tasks';

export type { Advice, Fix, RunRecords } from './advisor-facts';

/** What is worth changing in a run, the most serious kind first. Nothing, for a healthy one. */
export function advise(records: RunRecords): Advice[] {
  const facts = factsOf(records);
  const ofStages = (rule: typeof fewTasksIn): Finding[] =>
    facts.stages.flatMap((stage) => rule(stage, facts) ?? []);
  const found = [
    ...ofStages(skewIn),
    ...ofStages(spillIn),
    ...missedBroadcasts(facts),
    ...repeatedQueries(facts),
    ...repeatedRdds(facts),
    ...ofStages(fewTasksIn),
    // One setting causes all such stages, so only the first is reported.
    ...ofStages(manyTasksIn).slice(0, 1),
  ];
  return found.map(({ title, evidence, remedy, ...advice }) => ({
    ...advice,
    ...worded({ title, evidence, remedy }),
    statement: facts.stages.find(({ stageId }) => stageId === advice.stageId)?.query?.sql,
  }));
}
