// What a shop's log has beyond the course's layout: a price for each product, a device for each user, and a referrer for each session.
import type { AddedColumns } from './time-order';

/** A value that is listed twice is twice as common. */
const DEVICES = ['mobile', 'mobile', 'mobile', 'desktop', 'desktop', 'tablet', 'mobile'];
const REFERRERS = [
  () => '',
  () => '',
  () => 'https://search.example/',
  () => 'https://search.example/',
  (n: number) => `https://social.example/post/${n % 5000}`,
  (n: number) => `https://mail.example/?utm_campaign=offer${n % 12}`,
  (n: number) => `https://blog${n % 41}.example/reviews/${n % 300}`,
];

export const OWN_COLUMNS: AddedColumns = {
  names: ['price', 'device', 'referrer'],
  values([, user, session, , , , , clicked, , ordered, , paid]) {
    const product = clicked || ordered || paid;
    const draw = parseInt(session.slice(0, 7), 16);
    return [
      product && `${3 + ((Number(product) * 7919) % 397)}.99`,
      DEVICES[Number(user) % DEVICES.length],
      REFERRERS[draw % REFERRERS.length](draw),
    ];
  },
};
