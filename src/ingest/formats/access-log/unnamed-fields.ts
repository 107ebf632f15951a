// Tells by their values what the fields are that a log does not name.
import { firstAddress, isAddressList, isHostName, isPrivate } from './addresses';
import { ADDRESS_BEFORE } from './common-format';
import { isUnnamed, type Fields } from './field-names';
import { filled } from './request';

/** Pairs of a field's name and the one that it gets. */
export type Renames = readonly (readonly [from: string, to: string])[];

const AGENT = /^Mozilla\/|^[\w.-]+\/\d[\w.]*(?: |$)/;
const MOST = 0.8;
const MAX_PEERS_PER_CLIENT = 10;

export function rename(fields: Fields, renames: Renames): void {
  if (renames.length === 0) return;
  const values = renames.map(([from]) => fields.get(from));
  // With only one address, a line has nothing to swap.
  if (renames.some(([, to], i) => to === 'remote_addr' && values[i] === undefined))
    return rename(
      fields,
      renames.filter(([from, to]) => from !== 'remote_addr' && to !== 'remote_addr'),
    );
  for (const [from] of renames) fields.delete(from);
  for (const [i, [, to]] of renames.entries()) {
    const value = values[i];
    if (value !== undefined) fields.set(to, value);
  }
}

export function guessNames(sample: readonly Fields[]): Renames {
  const valuesOf = (name: string): string[] => sample.flatMap((fields) => filled(fields, name) ?? []);
  const renames = [...secondAddress(sample)];
  const open = [...new Set(sample.flatMap((fields) => [...fields.keys()]))].filter(isUnnamed);
  const guess = (field: string, fits: (values: string[], name: string) => boolean): void => {
    if (valuesOf(field).length > 0 || renames.some(([from, to]) => to === field && valuesOf(from).length > 0))
      return;
    const at = open.findIndex((name) => valuesOf(name).length > 0 && fits(valuesOf(name), name));
    if (at >= 0) renames.push([open.splice(at, 1)[0], field]);
  };
  const mostly = (test: (value: string) => boolean) => (values: string[]) =>
    values.filter(test).length >= MOST * values.length;
  guess('forwarded_for', (values, name) => mostly(isAddressList)(values) && namesClients(sample, name));
  guess(
    'user_agent',
    mostly((value) => AGENT.test(value) && !value.startsWith('HTTP/')),
  );
  guess('host', mostly(isHostName));
  // nginx's packaged configuration has X-Forwarded-For here, and a proxy may fill it only further down.
  if (
    open[0] === 'extra_1' &&
    valuesOf('extra_1').length === 0 &&
    !renames.some(([, to]) => to === 'forwarded_for')
  )
    renames.push(['extra_1', 'forwarded_for']);
  return renames;
}

/** A log may as well have the server's own address, or that of the server behind it. */
function namesClients(sample: readonly Fields[], name: string): boolean {
  const lines = sample.filter((fields) => firstAddress(fields.get(name)));
  const [clients, peers] = [addresses(lines, name), addresses(lines, 'remote_addr')];
  const values = lines.map((fields) => fields.get(name) ?? '');
  const hasPorts = values.some((value) => /(?:\.\d+|\]):\d/.test(value));
  if (!clients.every(isPrivate)) {
    // A CDN has many addresses, but not many times as many as its clients.
    const varied = clients.length > 1 && MAX_PEERS_PER_CLIENT * clients.length >= peers.length;
    return peers.length === 1 || peers.every(isPrivate) || (varied && !hasPorts);
  }
  if (hasPorts || !(peers.length === 1 || peers.every(isPrivate))) return false;
  return clients.length > peers.length || values.some((value) => value.includes(','));
}

/** Of two addresses side by side, the one that varies more is the visitor's. A rare one is a request's host. */
function secondAddress(sample: readonly Fields[]): Renames {
  const pairs = sample.filter((fields) => fields.has(ADDRESS_BEFORE));
  if (pairs.length === 0 || sample.filter((fields) => filled(fields, 'host')).length > pairs.length)
    return [[ADDRESS_BEFORE, 'host']];
  const [first, second] = [addresses(pairs, ADDRESS_BEFORE), addresses(pairs, 'remote_addr')];
  const hidden = [first, second].map((each) => each.every(isPrivate));
  const visitorFirst = hidden[0] === hidden[1] ? first.length > second.length : hidden[1];
  if (visitorFirst) return [[ADDRESS_BEFORE, 'forwarded_for']];
  return [
    [ADDRESS_BEFORE, 'remote_addr'],
    ['remote_addr', 'forwarded_for'],
  ];
}

function addresses(sample: readonly Fields[], name: string): string[] {
  return [...new Set(sample.flatMap((fields) => firstAddress(fields.get(name)) ?? []))];
}
