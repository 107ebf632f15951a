// What to say of a key that the registry does not define.
import { distance } from 'fastest-levenshtein';
import { ShufflebookError } from '../errors';
import { reason } from '../reason';
import { didYouMean } from '../suggest';
import { SPARK_SETTINGS, type SparkSetting } from './spark-settings';

/** A long key this many edits from a known one is taken for a slip. */
const MOST_EDITS = 4;

/** Spark has far more settings than are listed. Only those of Spark SQL can change an answer. */
const UNLISTED: SparkSetting = { kind: 'no-effect', reason: 'Shufflebook does not read it' };
const UNLISTED_SQL: SparkSetting = {
  kind: 'no-effect',
  reason:
    'Shufflebook does not read it. If it changes an answer on Spark, the answer here is that of its default',
};

/** The longest listed prefix of the key, such as `spark.ui.`. */
function familyOf(key: string): string | undefined {
  const parts = key.split('.');
  const prefixes = parts.map((_, i) => `${parts.slice(0, i).join('.')}.`);
  return prefixes.findLast((prefix) => SPARK_SETTINGS.has(`${prefix}*`));
}

/** The known keys that this one may be a slip for. */
function resembling(key: string, known: readonly string[]): string[] {
  // Leaving out a whole part costs many letters, but is as likely a slip as one wrong letter.
  const parts = key.toLowerCase().split('.');
  const alike = (a: string, b: string): boolean => distance(a, b) <= (a.length > 5 ? 1 : 0);
  const longer = known.filter((other) =>
    parts.every((part) =>
      other
        .toLowerCase()
        .split('.')
        .some((theirs) => alike(part, theirs)),
    ),
  );
  if (longer.length > 0) return longer;
  const edits = Math.min(MOST_EDITS, key.length / 5);
  return known.filter((other) => distance(key.toLowerCase(), other.toLowerCase()) <= edits);
}

function lookUp(key: string, registered: Iterable<string>): SparkSetting {
  const listed = SPARK_SETTINGS.get(key);
  if (listed) return listed;
  const known = [...registered, ...SPARK_SETTINGS.keys()].filter((other) => !other.endsWith('*'));
  const family = familyOf(key) ?? '';
  const shared = SPARK_SETTINGS.get(`${family}*`);
  // Hive and Hadoop have thousands of keys, and none has an effect here.
  if (shared && !key.startsWith('spark.')) return shared;
  const near = resembling(
    key,
    known.filter((other) => other.startsWith(family)),
  );
  if (near.length === 0 && key.startsWith('spark.'))
    return shared ?? (key.startsWith('spark.sql.') ? UNLISTED_SQL : UNLISTED);
  throw new ShufflebookError(
    'setting',
    reason('UNKNOWN_SETTING', 'There is no setting `{key}` here.{suggestion}', {
      key,
      suggestion:
        near.length > 0
          ? didYouMean(key, near)
          : ' A setting starts with `spark.`, `hive.` or the like. For a variable, use a parameter such as :name.',
    }),
  );
}

/** Throws unless the key may be one of Spark's or Hive's today. */
export function foreignSetting(
  key: string,
  registered: Iterable<string>,
): Exclude<SparkSetting, { kind: 'removed' }> {
  const setting = lookUp(key, registered);
  if (setting.kind === 'removed')
    throw new ShufflebookError(
      'setting',
      reason('REMOVED_SETTING', 'Spark has removed `{key}`. {advice}', { key, advice: setting.advice }),
    );
  return setting;
}

/** Throws if the value cannot be accepted, and gives a warning if it will do nothing. */
export function checkForeign(key: string, text: string, registered: Iterable<string>): string | undefined {
  const setting = foreignSetting(key, registered);
  if (setting.kind === 'no-effect') return `\`${key}\` has no effect here: ${setting.reason}.`;
  if (setting.kind === 'refused')
    throw new ShufflebookError(
      'setting',
      reason(
        'UNSUPPORTED_SETTING',
        'Shufflebook does not support the setting `{key}`, which may change answers on Spark. Leave it out here.',
        { key },
      ),
    );
  if (text.toLowerCase() === setting.value.toLowerCase()) return undefined;
  throw new ShufflebookError(
    'setting',
    reason(
      'FIXED_SETTING',
      "`{key}` can only be {value} here, as is Spark 4's default. The answers that '{text}' asks for are not supported.",
      { key, value: setting.value, text },
    ),
  );
}
