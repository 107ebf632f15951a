// What a plan's graph points out.
import { t } from '#messages';
import { groupBy, operatorsOf, type LoggedPlan, type OperatorMetric, type PlanOperator } from '../../engine';
import { formatBytes, formatCount, formatDuration } from '../common/format';

const HOT = { most: 3, shareOfLongest: 0.5, leastMs: 100 };
const FORMATS = { count: formatCount, bytes: formatBytes, ms: formatDuration };

export function metricText({ value, unit }: OperatorMetric): string {
  return FORMATS[unit](value);
}

export function longestTiming({ metrics = [] }: PlanOperator): OperatorMetric | undefined {
  return metrics.filter(({ unit }) => unit === 'ms').sort((a, b) => b.value - a.value)[0];
}

/** The few operators that have the longest timings. */
export function hotOperators(operators: readonly PlanOperator[]): Set<PlanOperator> {
  const timeOf = (operator: PlanOperator): number => longestTiming(operator)?.value ?? 0;
  const longest = operators.toSorted((a, b) => timeOf(b) - timeOf(a)).slice(0, HOT.most);
  return new Set(
    longest.filter((each) => timeOf(each) >= Math.max(HOT.leastMs, HOT.shareOfLongest * timeOf(longest[0]))),
  );
}

/** What adaptive execution did to the operator, if anything. */
export function adaptiveChange({ name, detail, join, metrics = [] }: PlanOperator): string | undefined {
  if (join?.skew) return t('joined split partitions');
  if (!/^(AQEShuffleRead|CustomShuffleReader)$/.test(name)) return undefined;
  const count = (wanted: string): number | undefined =>
    metrics.find((metric) => metric.name === wanted)?.value;
  const [partitions, skewed] = [count('number of partitions'), count('number of skewed partitions')];
  const changes = [
    detail.includes('coalesced') && t('merged partitions'),
    detail.includes('skewed') &&
      (skewed
        ? t('split {skewed, plural, one {# skewed partition} other {# skewed partitions}}', { skewed })
        : t('split skewed partitions')),
    detail.includes('local') && t('read a shuffle locally'),
  ].filter((change) => change !== false);
  if (changes.length === 0) return undefined;
  const change = changes.reduce((first, second) => t('{first} and {second}', { first, second }));
  return partitions ? t('{change}, leaving {partitions, number}', { change, partitions }) : change;
}

/** A sentence for each change that adaptive execution made to the plan. */
export function adaptiveChanges(plan: LoggedPlan): string[] {
  const all = (root: PlanOperator): PlanOperator[] =>
    operatorsOf({ root, subqueries: [] }).map(({ operator }) => operator);
  const joinsIn = (root: PlanOperator): string =>
    [
      ...groupBy(
        all(root)
          .flatMap(({ join }) => join?.strategy ?? [])
          .sort(),
        String,
      ),
    ]
      .map(([strategy, same]) => `${same.length} × ${strategy}`)
      .join(', ') || t('none');
  const initial = plan.root.adaptive?.initialPlan;
  const [before, after] = [initial ?? plan.root, plan.root].map(joinsIn);
  const changes = groupBy(
    all(plan.root).flatMap((operator) => adaptiveChange(operator) ?? []),
    String,
  );
  return [
    ...(before === after ? [] : [t('AQE changed the joins from {before} to {after}.', { before, after })]),
    ...[...changes].map(([change, same]) =>
      same.length > 1
        ? t('AQE {change}, in {places} places.', { change, places: same.length })
        : t('AQE {change}.', { change }),
    ),
  ];
}
