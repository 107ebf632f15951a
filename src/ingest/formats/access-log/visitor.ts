// Whose request a line is. Behind a proxy the connection comes from the proxy, which names its client in a header.
import { listOf, phrase, type Reason } from '../../../engine';
import type { Corrections } from '../../contract/api';
import { count } from '../../text/cells';
import { firstAddress, ipAddress, isPrivate } from './addresses';
import { FORWARDING_FIELDS, type Fields } from './field-names';
import { filled } from './request';

/** Whose forwarding headers are believed. Anyone can send one, so by default only a proxy's are. */
export type Trust = 'all' | 'private' | 'none';

const LINES_TO_SUSPECT_PROXY = 20;
const FEW_ADDRESSES = 3;

function forwardedAddress(fields: Fields): string | undefined {
  for (const name of FORWARDING_FIELDS) {
    const address = firstAddress(fields.get(name));
    if (address) return address;
  }
  return undefined;
}

function peerOf(fields: Fields): string | undefined {
  const written = filled(fields, 'remote_addr');
  // Some servers write the whole of X-Forwarded-For in place of the address.
  if (written?.includes(',')) return firstAddress(written) ?? written.split(',')[0];
  return written?.includes(':') && !written.startsWith('::ffff:') ? (ipAddress(written) ?? written) : written;
}

/** As nginx's realip module does, puts the visitor in `remote_addr`. The proxy goes to `proxy_addr`. */
export function resolveVisitor(fields: Fields, trust: Trust): void {
  const peer = peerOf(fields);
  const believed = !peer || trust === 'all' || (trust === 'private' && isPrivate(ipAddress(peer) ?? peer));
  const visitor = (believed && forwardedAddress(fields)) || peer;
  if (visitor) fields.set('remote_addr', visitor);
  if (peer && visitor !== peer) fields.set('proxy_addr', peer);
}

export interface VisitorChoice {
  readonly trust: Trust;
  /** What is in effect, if the log leaves a choice. */
  readonly visitor?: Corrections['visitor'];
  readonly note?: Reason;
}

export function chooseVisitor(sample: readonly Fields[], chosen: Corrections['visitor']): VisitorChoice {
  const forwarded = sample.filter(forwardedAddress);
  const isPublic = (fields: Fields): boolean => !isPrivate(peerOf(fields) ?? '::1');
  // A CDN's addresses are public, but then nearly every request has the header.
  const behindCdn = 2 * forwarded.filter(isPublic).length > sample.filter(isPublic).length;
  if (chosen) return { trust: chosen === 'forwarded-for' ? 'all' : 'none', visitor: chosen };
  const trust = behindCdn ? 'all' : 'private';
  if (forwarded.length === 0) return { trust, note: hiddenVisitorsNote(sample) };
  if (behindCdn || !forwarded.every(isPublic)) {
    const moved = forwarded.some((fields) => ![undefined, forwardedAddress(fields)].includes(peerOf(fields)));
    const note = phrase(
      'its requests came through a proxy, so the visitor is the first address in X-Forwarded-For.',
    );
    return { trust, visitor: 'forwarded-for', note: moved ? note : undefined };
  }
  const note = phrase(
    'only {forwarded} of {sampled} sampled requests have X-Forwarded-For, so the visitor is the address that connected.',
    { forwarded: count(forwarded.length), sampled: count(sample.length) },
  );
  return { trust, visitor: 'remote-addr', note };
}

function hiddenVisitorsNote(sample: readonly Fields[]): Reason | undefined {
  const peers = [...new Set(sample.flatMap((fields) => peerOf(fields) ?? []))];
  const few = peers.length > 0 && peers.length <= FEW_ADDRESSES && peers.every(isPrivate);
  if (!few || sample.length < LINES_TO_SUSPECT_PROXY) return undefined;
  return phrase(
    'its sampled requests all come from {peers}, as from a proxy, and none has X-Forwarded-For. Visitors with the same browser count as one user.',
    { peers: listOf(peers, 'BOTH') },
  );
}
