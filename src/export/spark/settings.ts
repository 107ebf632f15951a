import { listOf, phrase, Settings, type Engine, type Reason } from '../../engine';

const TIME_ZONE = 'spark.sql.session.timeZone';

/** Spark's own defaults for these depend on its version and its machine. */
const ALWAYS = [TIME_ZONE, 'spark.sql.ansi.enabled'];

/** They describe the tab's executors. A cluster is sized by spark-submit. */
const OF_THE_TAB =
  /^spark\.(executor|dynamicAllocation|memory\.offHeap)\.|Parallelism$|\.parallelism$|PartitionNum$|^spark\.scheduler\.pool$/;

const TYPES = new Map(new Settings().list().map(({ key, type }) => [key, type]));

/** Sizes and waits that suit a tab are far too small for a cluster. 0 and -1 are not sizes, but mean "never". */
export function suitsSpark(key: string, value: string): boolean {
  if (!key.startsWith('spark.') || OF_THE_TAB.test(key)) return false;
  const type = TYPES.get(key);
  return (type !== 'bytes' && type !== 'duration') || parseFloat(value) <= 0;
}

export function leftOutNote(keys: readonly string[]): Reason[] {
  const own = [...new Set(keys)].filter((key) => key.startsWith('spark.'));
  return own.length > 0
    ? [phrase('These settings are sized for a tab, so Spark keeps its own: {own}.', { own: listOf(own) })]
    : [];
}

/** The session's settings with `more` over them, and the keys that are not exported. */
export function exportedSettings(
  { session }: Engine,
  more: Readonly<Record<string, string>> = {},
): { settings: Record<string, string>; leftOut: string[] } {
  const all = Object.entries({
    ...Object.fromEntries(ALWAYS.map((key) => [key, session.settings.text(key) ?? ''])),
    // Otherwise Spark would replace a ${name} even inside a string.
    'spark.sql.variable.substitute': 'false',
    ...session.settings.changed(),
    [TIME_ZONE]: session.settings.get(TIME_ZONE),
    ...more,
  });
  return {
    settings: Object.fromEntries(all.filter(([key, value]) => suitsSpark(key, value))),
    leftOut: all.filter(([key, value]) => !suitsSpark(key, value)).map(([key]) => key),
  };
}
