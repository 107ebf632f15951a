// Finds a log's fields among its nested columns, by the last part of their names.
import { isEventProperty, leafKey } from '../formats/json/paths';
import { nameKey } from '../text/cells';
import { FIELD_NAMES } from './names';

/** Objects about something else than this event, whose `url` or `user_id` would mislead. */
const ELSEWHERE = /refer|previous|first|initial|traits|\$set|^user_?prop|^person|^group|ltv\./i;
/** These can have the event's ids, but a `category` or a `price` in them is not its product's. */
const CIRCUMSTANCES = /(^|\.)(device|user|customer|app|app_?info|page|geo|os|browser|campaign)\./i;
/** Names of one word that mean the same in any object. */
const PLAIN_WORDS = ['timestamp', 'url', 'path', 'sku', 'uid'];

function parentOf(name: string): string {
  return name.slice(0, name.lastIndexOf('.') + 1);
}

/** Whether it is nested in something that says nothing of the event's product, as `user_ltv.revenue` is. */
export function isAboutOther(name: string): boolean {
  return ELSEWHERE.test(parentOf(name)) || CIRCUMSTANCES.test(name);
}

/** The nested column that is likeliest to hold the field, or -1. */
export function nestedColumn(field: string, names: readonly string[], taken: readonly number[]): number {
  const open = names.flatMap((name, at) =>
    name.includes('.') && !taken.includes(at) && !ELSEWHERE.test(parentOf(name))
      ? [{ at, key: leafKey(name), ofEvent: isEventProperty(name) }]
      : [],
  );
  for (const usual of open.length > 0 ? FIELD_NAMES.user_visit_action[field].split(' ') : []) {
    // `type` and `category` could be of anything, even among an event's own properties.
    if (usual === 'type' || usual === 'category') continue;
    const anywhere = usual.includes('_') || PLAIN_WORDS.includes(usual);
    const fitting = open.filter(({ key, ofEvent }) => key === nameKey(usual) && (ofEvent || anywhere));
    const found = fitting.find(({ ofEvent }) => ofEvent) ?? fitting.at(0);
    if (found) return found.at;
  }
  return -1;
}
