// The parts of a nested column's name, such as `properties.$current_url`.
import { nameKey } from '../../text/cells';

/** The `nameKey`s of the objects in which exports keep an event's properties. `*` is PostHog's "all columns". */
const PROPERTY_BAG =
  /^(\*|(event|custom|extra)?(props|properties|params|parameters|attributes|attrs|data|details?|fields)|payload|context|meta(data)?|event|ecommerce|extra)$/;
const ITEM_LIST = /^((line|order|cart)?items|products|cart|basket|contents)$/;

/** The last part as a `nameKey`, without the `$` by which vendors mark their own properties. */
export function leafKey(name: string): string {
  return nameKey(name.slice(name.lastIndexOf('.') + 1)).replace(/^\$/, '');
}

/** Whether it describes the event, as `price` and `properties.price` do and `device.category` does not. */
export function isEventProperty(name: string): boolean {
  return name
    .split('.')
    .slice(0, -1)
    .every((part) => PROPERTY_BAG.test(nameKey(part)));
}

export function isItemList(name: string): boolean {
  return ITEM_LIST.test(leafKey(name)) && isEventProperty(name);
}
