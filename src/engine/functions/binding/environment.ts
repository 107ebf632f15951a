import type { Settings } from '../../core/settings/settings';
import type { Environment } from './binding';

/** The part of an environment that comes from settings. */
export function environmentSettings(
  settings: Settings,
): Pick<Environment, 'timeZone' | 'ansi' | 'lastKeyWins'> {
  return {
    timeZone: settings.get('spark.sql.session.timeZone'),
    ansi: settings.get('spark.sql.ansi.enabled'),
    lastKeyWins: settings.get('spark.sql.mapKeyDedupPolicy') === 'LAST_WIN',
  };
}
