import { translatable } from '../../engine';
import type { EventKind, InputTable } from '../contract/api';
import { INPUT_TABLES } from '../contract/input-tables';

/** A way in which files hold an input table. Columns that it says nothing of are found by their names. */
export interface Layout {
  readonly name: string;
  readonly table: InputTable;
  /** The columns by which a header is known to be this layout's. `a.*` is `a`, or any column nested in it. */
  readonly marks?: readonly string[];
  /** The columns of a file without a header. */
  readonly orders?: readonly (readonly string[])[];
  /** What tells such a file's lines from others of as many fields. Without `orders`, from others with its marks. */
  readonly signature?: Readonly<Record<string, RegExp>>;
  /** If set, the signature need not match when the user names the table or the file's name matches this. */
  readonly fileName?: RegExp;
  /** For a field, the columns to take before those of the usual names. */
  readonly prefer?: Readonly<Record<string, string>>;
  /** Fields whose column differs from row to row. Each gets a column with the first value among these. */
  readonly coalesce?: Readonly<Record<string, string>>;
  /** The value of such a field in a row that has none. */
  readonly otherwise?: Readonly<Record<string, string>>;
  /** Fields that a second column completes. */
  readonly joins?: Readonly<Record<string, { readonly prefix: string } | { readonly suffix: string }>>;
  readonly events?: Readonly<Record<string, EventKind>>;
  /** The zone of its times, where the format fixes one. */
  readonly timeZone?: string;
  /** The JSON list whose items are its rows. */
  readonly explode?: string;
  /** The column that tells requests for assets from those for pages. */
  readonly assets?: string;
}

const NOT_A_NUMBER = /[^\d.-]/;
const DIGITS = /^\d+(\.0)?$/;

/** The table's own columns, with and without a last one that is optional. */
function own(table: InputTable): Pick<Layout, 'table' | 'marks'> & { orders: string[][] } {
  const { columns } = INPUT_TABLES[table];
  const all = columns.map(({ name }) => name);
  const marks = columns.filter(({ presence }) => presence !== 'optional').map(({ name }) => name);
  return { table, marks, orders: marks.length < all.length ? [all, marks] : [all] };
}

const ACTIONS = own('user_visit_action');

/** Snowplow's enriched events have 131 fields, of which these matter here. */
const SNOWPLOW_FIELDS: Readonly<Record<number, string>> = {
  3: 'collector_tstamp',
  5: 'event',
  6: 'event_id',
  12: 'user_id',
  15: 'domain_userid',
  35: 'page_urlpath',
  68: 'ti_sku',
  70: 'ti_category',
  123: 'domain_sessionid',
  124: 'derived_tstamp',
  126: 'event_name',
};

export const LAYOUTS: readonly Layout[] = [
  { name: translatable('Course action log'), ...ACTIONS, signature: {}, fileName: /action|visit/i },
  {
    name: translatable('Course action log, with the time in two fields'),
    table: 'user_visit_action',
    orders: ACTIONS.orders.map((order) => order.toSpliced(5, 0, 'clock')),
    signature: { clock: /^\d\d?:\d\d/ },
    joins: { action_time: { suffix: 'clock' } },
  },
  {
    name: translatable('Course users'),
    ...own('user_info'),
    signature: { name: NOT_A_NUMBER, age: /^1?\d?\d(\.0)?$/, professional: NOT_A_NUMBER, city: NOT_A_NUMBER },
    fileName: /user/i,
  },
  {
    name: translatable('Course products'),
    ...own('product_info'),
    signature: { extend_info: /"product_status"|^(自营|第三方)$/ },
    fileName: /product/i,
  },
  {
    name: translatable('Course cities'),
    ...own('city_info'),
    signature: { area: /^([华东西][东西南北中]|(China|West|East) (North|East|South|West|Middle))$/ },
    fileName: /cit(y|ies)/i,
  },
  {
    name: translatable('Course ad log'),
    ...own('ad_log'),
    signature: { time: /^\d{13}$/ },
    fileName: /(?<![a-z])ads?(?![a-z])/i,
  },
  {
    name: 'AdClickLog',
    table: 'ad_log',
    orders: [['user_id', 'ad_id', 'province', 'city', 'time']],
    signature: { user_id: DIGITS, ad_id: DIGITS, province: NOT_A_NUMBER, city: NOT_A_NUMBER },
    fileName: /adclick/i,
  },
  {
    name: 'Taobao UserBehavior',
    table: 'user_visit_action',
    orders: [['user_id', 'item_id', 'category_id', 'behavior_type', 'timestamp']],
    signature: { item_id: DIGITS, category_id: DIGITS, behavior_type: /^(?!https?:)[^\d./-]/ },
  },
  {
    name: translatable('Tianchi'),
    table: 'user_visit_action',
    marks: ['user_id', 'item_id', 'behavior_type', 'item_category', 'time'],
    orders: [['user_id', 'item_id', 'behavior_type', 'user_geohash', 'item_category', 'time']],
    signature: { behavior_type: /^[1-4]$/, time: /^\d{4}-\d\d-\d\d \d\d$/ },
    events: { 1: 'click', 2: 'step', 3: 'order', 4: 'pay' },
  },
  {
    name: 'REES46',
    table: 'user_visit_action',
    marks: ['event_time', 'event_type', 'product_id', 'category_id', 'user_id', 'user_session'],
    orders: [
      'event_time event_type product_id category_id category_code brand price user_id user_session'.split(
        ' ',
      ),
    ],
    signature: { event_time: / UTC$/, event_type: /^(view|cart|remove_from_cart|purchase)$/ },
  },
  {
    name: 'YOOCHOOSE clicks',
    table: 'user_visit_action',
    orders: [['session_id', 'timestamp', 'item_id', 'category']],
    signature: {
      session_id: DIGITS,
      timestamp: /T.*\.\d{3}Z$/,
      item_id: /^\d{9,10}$/,
      category: /^(S|\d+)$/,
    },
  },
  { name: 'RetailRocket', table: 'user_visit_action', marks: ['timestamp', 'visitorid', 'event', 'itemid'] },
  {
    name: 'OTTO',
    table: 'user_visit_action',
    marks: ['session', 'events.aid', 'events.ts', 'events.type'],
    prefer: { product_id: 'events.aid', action_time: 'events.ts', event: 'events.type' },
    events: { orders: 'pay' },
    explode: 'events',
  },
  {
    name: 'OTTO, flat',
    table: 'user_visit_action',
    marks: ['session', 'aid', 'ts', 'type'],
    prefer: { product_id: 'aid' },
    events: { orders: 'pay', 0: 'click', 1: 'order', 2: 'pay' },
  },
  {
    name: 'GA4',
    table: 'user_visit_action',
    marks: ['event_timestamp', 'event_name', 'user_pseudo_id'],
    prefer: {
      // user_id is filled only after a login.
      user_id: 'user_pseudo_id',
      session_id: 'ga_session_id event_params.ga_session_id',
      page_id: 'page_path page_location event_params.page_location',
      product_id: 'product_id item_id items.item_id',
      category_id: 'category_id item_category items.item_category',
    },
    // The id is the second at which the session began, which many users share.
    joins: { session_id: { prefix: 'user_pseudo_id' } },
  },
  {
    name: 'Mixpanel',
    table: 'user_visit_action',
    marks: ['event', 'properties.time', 'properties.distinct_id'],
    prefer: { action_time: 'properties.time', user_id: 'properties.distinct_id' },
    coalesce: {
      page_id:
        'properties.current_url_path properties.$current_url properties.page properties.path properties.url',
    },
  },
  {
    name: 'PostHog',
    table: 'user_visit_action',
    marks: ['event', 'distinct_id', 'timestamp', 'properties.*'],
    // A person is all the distinct ids that PostHog has merged.
    prefer: { user_id: 'person_id distinct_id', session_id: '$session_id properties.$session_id' },
    coalesce: {
      page_id:
        'properties.$pathname properties.$current_url properties.$screen_name properties.page properties.path properties.url',
    },
    timeZone: 'UTC',
  },
  {
    name: 'Segment',
    table: 'user_visit_action',
    marks: ['type', 'anonymousId', 'timestamp'],
    coalesce: {
      // Only a track call has an event. The others are `page`, `screen`, `identify` and so on.
      event: 'type',
      page_id: 'context.page.path properties.path context.page.url properties.url page path url name',
    },
  },
  {
    name: 'Amplitude',
    table: 'user_visit_action',
    marks: ['event_time', 'event_type', 'device_id', 'session_id'],
    signature: { session_id: /^(-1|1\d{12}|)(\.0)?$/ },
    prefer: { page_id: 'event_properties.[Amplitude]PagePath event_properties.[Amplitude]PageURL' },
    // The id is the millisecond at which the session began.
    joins: { session_id: { prefix: 'device_id' } },
    timeZone: 'UTC',
  },
  {
    name: 'Umami',
    table: 'user_visit_action',
    marks: ['session_id', 'visit_id', 'url_path', 'created_at'],
    prefer: { user_id: 'session_id', session_id: 'visit_id', page_id: 'url_path', event: 'event event_name' },
    coalesce: { event: 'event_name' },
    otherwise: { event: 'pageview' },
    timeZone: 'UTC',
  },
  {
    name: 'Snowplow',
    table: 'user_visit_action',
    marks: ['collector_tstamp', 'domain_userid'],
    orders: [Array.from({ length: 131 }, (_, i) => SNOWPLOW_FIELDS[i] ?? `_c${i}`)],
    signature: { event_id: /^[\da-f-]{36}$/i },
    prefer: {
      action_time: 'derived_tstamp collector_tstamp',
      user_id: 'domain_userid',
      session_id: 'domain_sessionid',
      page_id: 'page_urlpath',
      product_id: 'ti_sku',
      category_id: 'ti_category',
    },
    timeZone: 'UTC',
  },
  {
    name: translatable('Access log'),
    table: 'user_visit_action',
    marks: ['remote_addr', 'time', 'path', 'user_agent'],
    prefer: { user_id: 'remote_addr', page_id: 'path' },
    joins: { user_id: { suffix: 'user_agent' } },
    assets: 'path',
  },
];

/** For a header that no layout knows, in the order in which they are tried. */
export interface NamedLayout extends Layout {
  /** Unless the user names the table, the header must fill a field of each group. */
  readonly requiredFields: readonly (readonly string[])[];
}

const BY_NAMES = translatable('By column names');

export const NAMED_LAYOUTS: readonly NamedLayout[] = [
  {
    name: BY_NAMES,
    table: 'ad_log',
    requiredFields: [['time'], ['ad_id'], ['user_id'], ['province', 'city']],
  },
  {
    name: BY_NAMES,
    table: 'user_visit_action',
    requiredFields: [
      ['action_time'],
      ['user_id', 'session_id'],
      ['event', 'page_id', 'click_product_id', 'click_category_id', 'product_id'],
      ['event', 'page_id', 'click_product_id', 'click_category_id', 'session_id'],
    ],
  },
  {
    name: BY_NAMES,
    table: 'user_info',
    requiredFields: [['user_id'], ['age'], ['sex', 'professional'], ['city', 'professional']],
  },
  {
    name: BY_NAMES,
    table: 'product_info',
    requiredFields: [['product_id'], ['product_name'], ['extend_info']],
  },
  { name: BY_NAMES, table: 'city_info', requiredFields: [['city_id'], ['city_name'], ['area']] },
];
