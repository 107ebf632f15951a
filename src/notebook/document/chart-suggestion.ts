// Suggests a chart from the types of some columns, and from their values if those are known.
import type { Json } from '../../engine';
import { guessFormat, isIdName, isNumericType } from '../../export/value-format';
import { valueText } from '../common/format';
import type { ChartSpec, Mark } from './chart';
import { isTime } from './chart-axis';

export interface Chartable {
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  /** Those of a result, or the first of them. A stored table has none, and is summarised. */
  readonly rows?: readonly (readonly Json[])[];
}

interface Column {
  readonly name: string;
  readonly role: 'time' | 'measure' | 'category';
  readonly values: readonly Json[];
  readonly distinct: number;
}

const MOST_MEASURES = 4;
const MOST_FIGURES = 8;
const MOST_COLORS = 6;
const MOST_GROUPED = 4;
const MOST_UPRIGHT = 12;
const SOURCE = /(^|_)(from|source|prev|previous)(_|$)/i;
const TARGET = /(^|_)(to|target|next)(_|$)/i;
/** Numbers that say where a row belongs, and not how much. */
const PLACE =
  /(^|_)(hour|day|weekday|dayofweek|week|month|quarter|age|step|rank|bucket|bin)$|^(hour|day\w*|week\w*|month|quarter)\(/i;

function columnsOf({ columns, rows = [] }: Chartable): Column[] {
  return columns.flatMap(({ name, type }, c) => {
    if (/^(array|map|struct|binary|void)/.test(type)) return [];
    const values = rows.map((row) => row[c]);
    const isPlace = PLACE.test(name) && !/(^|_)(per|avg|mean|median)_/i.test(name);
    const measures = isNumericType(type) && !isIdName(name) && !isPlace;
    const role = isTime(type, values) ? 'time' : measures ? 'measure' : 'category';
    return { name, role, values, distinct: new Set(values).size };
  });
}

/** One axis can carry only measures of one kind. */
function alike(measures: readonly Column[]): Column[] {
  const kindOf = ({ name, values }: Column): string => guessFormat(name, values).kind;
  return measures.filter((measure) => kindOf(measure) === kindOf(measures[0])).slice(0, MOST_MEASURES);
}

function named(columns: readonly Column[]): ChartSpec['y'] {
  return columns.length > 1 ? columns.map(({ name }) => name) : columns.at(0)?.name;
}

function isUnique(keys: readonly Column[]): boolean {
  const { values } = keys[0];
  const distinct = new Set(values.map((_, r) => JSON.stringify(keys.map((key) => key.values[r]))));
  return values.length > 0 && distinct.size === values.length;
}

function suggestMark(dimensions: readonly Column[], measures: readonly Column[], count: number): Mark {
  const [x, second] = dimensions;
  if (count === 1 && measures.length > 0) return 'figures';
  if (!x) return measures.length === 1 ? 'histogram' : 'dot';
  if (x.role === 'time') return 'line';
  const isFlow = (ends: RegExp): boolean => dimensions.some(({ name }) => ends.test(name));
  if (isFlow(SOURCE) && isFlow(TARGET)) return 'sankey';
  const falls = measures[0]?.values.every((value, r, all) => r === 0 || Number(value) <= Number(all[r - 1]));
  if (count > 1 && count <= MOST_UPRIGHT && falls && /step|stage/i.test(x.name) && isUnique([x]))
    return 'funnel';
  if (second && !isUnique([x]) && Math.min(x.distinct, second.distinct) > MOST_GROUPED) return 'heatmap';
  const texts = x.values.filter((value) => typeof value === 'string');
  const long =
    texts.length > 0 && (x.distinct > MOST_UPRIGHT || texts.some((text) => valueText(text).length > 14));
  return long ? 'horizontal bar' : 'bar';
}

/** With a `mark`, it suggests only the columns for it. */
export function suggestChart(data: Chartable, mark?: Mark): ChartSpec {
  const columns = columnsOf(data);
  const count = data.rows?.length ?? 0;
  const measures = columns.filter(({ role }) => role === 'measure');
  const times = columns.filter(({ role }) => role === 'time');
  const categories = columns.filter(({ role }) => role === 'category');
  // A name says more than the id or the step's number beside it.
  const isNumber = ({ name, values }: Column): boolean => isIdName(name) || typeof values[0] === 'number';
  const label = categories.find((column) => !isNumber(column) && isUnique([column]));
  const varying = categories.filter(({ distinct }) => distinct !== 1 || count === 1 || columns.length === 1);
  const others = varying.toSorted((a, b) => Number(isIdName(a.name)) - Number(isIdName(b.name)));
  const dimensions = [...times.slice(0, 1), ...others];
  const chosen = mark ?? suggestMark(dimensions, measures, count);
  if (chosen === 'histogram') return { mark: chosen, x: measures.at(0)?.name };
  if (chosen === 'figures') {
    const x = count > 1 ? dimensions.at(0)?.name : undefined;
    const aggregate = measures.length === 0 ? 'count' : count === 0 ? 'sum' : undefined;
    return { mark: chosen, x, y: named(measures.slice(0, MOST_FIGURES)), aggregate };
  }
  if (dimensions.length === 0 || (chosen === 'dot' && measures.length > 1)) {
    if (chosen === 'funnel') return { mark: chosen, y: named(measures) };
    const color = dimensions.find(({ distinct }) => distinct <= MOST_COLORS) ?? measures.at(2);
    return { mark: chosen, x: measures.at(0)?.name, y: measures.at(1)?.name, color: color?.name };
  }
  const pair = chosen === 'heatmap' || chosen === 'sankey';
  return placed(chosen, label && !pair && times.length === 0 ? [label] : dimensions, measures);
}

function placed(mark: Mark, dimensions: readonly Column[], measures: readonly Column[]): ChartSpec {
  let [x, second] = [dimensions[0], dimensions.at(1)];
  if (mark === 'sankey') {
    x = dimensions.find(({ name }) => SOURCE.test(name)) ?? x;
    second = dimensions.find(({ name }) => TARGET.test(name)) ?? dimensions.find((other) => other !== x);
  } else if (second && x.role !== 'time' && x.distinct < second.distinct) [x, second] = [second, x];
  const pair = mark === 'heatmap' || mark === 'sankey';
  // Rows that are no summary, such as a log's, are counted: adding up their prices or their ages would mean little.
  const summary = measures.length > 0 && isUnique(second ? [x, second] : [x]);
  if (!pair && (!summary || isUnique([x]))) second = undefined;
  const spec: ChartSpec = summary
    ? { mark, x: x.name, y: named(second || mark === 'funnel' ? measures.slice(0, 1) : alike(measures)) }
    : { mark, x: x.name, aggregate: 'count', ...(x.role === 'time' && { interval: intervalFor(x.values) }) };
  if (!second) return spec;
  if (pair) return { ...spec, [mark === 'heatmap' ? 'row' : 'to']: second.name };
  if (second.distinct > MOST_COLORS) return { ...spec, facet: second.name };
  return { ...spec, color: second.name, ...(mark.endsWith('bar') && { layout: 'grouped' as const }) };
}

function intervalFor(times: readonly Json[]): ChartSpec['interval'] {
  const days = new Set(times.map((time) => valueText(time).slice(0, 10)));
  return days.size === 1 && valueText(times[0]).length > 10 ? 'hour' : 'day';
}
