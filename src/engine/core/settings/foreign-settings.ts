// What to say of a key that the registry does not define.
import { distance } from 'fastest-levenshtein';
import { ShufflebookError } from '../errors';
import { reason } from '../reason';
import { didYouMean } from '../suggest';
import { SPARK_SETTINGS, type SparkSetting } from './spark-settings';

/** A key this many edits from a known one is taken for a slip. */
const MOST_EDITS = 4;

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
  const longer = known.filter((other) =>
    parts.every((part) => other.toLowerCase().split('.').includes(part)),
  );
  if (longer.length > 0) return longer;
  return known.filter((other) => distance(key.toLowerCase(), other.toLowerCase()) <= MOST_EDITS);
}

/** Spark has far more settings than are listed, so a key that is not may well be one of them. */
function lookUp(key: string, registered: Iterable<string>): SparkSetting {
  const listed = SPARK_SETTINGS.get(key);
  if (listed) return listed;
  const known = [...registered, ...SPARK_SETTINGS.keys()].filter((other) => !other.endsWith('*'));
  const family = familyOf(key) ?? '';
  const near = resembling(
    key,
    known.filter((other) => other.startsWith(family)),
  );
  const shared = SPARK_SETTINGS.get(`${family}*`);
  if (shared && near.length === 0) return shared;
  const suggestion = didYouMean(key, near.length > 0 ? near : known);
  throw new ShufflebookError(
    'setting',
    near.length > 0 || !key.startsWith('spark.')
      ? reason('UNKNOWN_SETTING', 'There is no setting `{key}` here.{suggestion}', { key, suggestion })
      : reason(
          'UNKNOWN_SETTING',
          "Shufflebook does not support the setting `{key}`. If it is one of Spark's, leave it out here.{suggestion}",
          { key, suggestion },
        ),
  );
}

/** Throws unless the key is known to be one of Spark's today. */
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
