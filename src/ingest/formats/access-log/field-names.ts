// One name for each field of a request, whatever a server calls it.

/** A line's values by name. */
export type Fields = Map<string, string>;

/** Every access log has these columns, in this order, before those that only it has. */
export const COMMON_COLUMNS: readonly string[] =
  'remote_addr remote_user time method path query protocol status bytes referrer user_agent host'.split(' ');

/** The headers in which a proxy names its client. Those that a CDN sets itself come first. */
export const FORWARDING_FIELDS = [
  'cf_connecting_ip',
  'true_client_ip',
  'forwarded_for',
  'real_ip',
  'forwarded',
];

/** The names of each field, the most telling first. `request` is the request line, and `path` may have a query. */
const ALIASES: Readonly<Record<string, string>> = {
  remote_addr:
    'request.client_ip remote_addr remote_ip remote_address client_ip c-ip client_host client_addr client_address ' +
    'downstream_remote_address remote_host source.ip source.address remote client ip ip_address',
  remote_user: 'remote_user cs-username client_username user',
  time:
    'time_iso8601 start_utc start_time edge_start_timestamp time_local time timestamp ts msec start_local ' +
    'datetime time_generated',
  request: 'request request_line req',
  method: 'method request_method cs-method client_request_method verb',
  path:
    'request_uri client_request_uri request_url request_path cs-uri-stem cs-uri url.original uri path url ' +
    'url.path client_request_path document_uri x-envoy-origin-path',
  query: 'query query_string args cs-uri-query url.query request_query',
  protocol:
    'server_protocol request_protocol cs-protocol-version cs-version client_request_protocol protocol proto',
  status: 'status downstream_status status_code sc-status response_code edge_response_status response_status',
  bytes:
    'body_bytes_sent bytes bytes_sent sc-bytes downstream_content_size response_size edge_response_bytes ' +
    'bytes_out size content_length',
  referrer: 'referrer referer client_request_referer',
  user_agent: 'user_agent client_request_user_agent user_agent.original agent ua',
  host: 'x-host-header request_host client_request_host host cs-host authority vhost server_name url.domain',
  forwarded_for: 'forwarded_for x_forwarded_for xff fwd',
  real_ip: 'real_ip x_real_ip',
  cf_connecting_ip: 'cf_connecting_ip',
  true_client_ip: 'true_client_ip',
  forwarded: 'forwarded',
};

/** What stands before a field's name: `http_referer`, `cs(Referer)`, `request.headers.Referer`, `httpRequest.referer`. */
const QUALIFIER = /^(?:http_?request|http|request|req|response|res|headers?|cs|json_?payload)[._(]/i;
const MAX_NAME_CHARACTERS = 200;

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

const MEANINGS = new Map(
  Object.entries(ALIASES).flatMap(([field, names]) =>
    names.split(' ').map((name, rank) => [keyOf(name), { field, rank }] as const),
  ),
);

function meaningOf(name: string): { field: string; rank: number } | undefined {
  // nginx's $request_time is a duration, and a response's headers say nothing of the request.
  if (
    name.length > MAX_NAME_CHARACTERS ||
    /^(?:http.?)?(?:req|res)[a-z]*.?time$|^res[a-z]*.headers/i.test(name)
  )
    return undefined;
  const meaning = MEANINGS.get(keyOf(name));
  if (meaning || !QUALIFIER.test(name)) return meaning;
  const inner = meaningOf(name.replace(QUALIFIER, ''));
  // Beside a nested request, a bare `host` is the machine that wrote the log.
  return (
    inner && { ...inner, rank: inner.rank + (inner.field === 'host' && name.includes('.') ? -0.5 : 0.5) }
  );
}

/** The field of a request that a name means, if any. */
export function fieldOf(name: string): string | undefined {
  return meaningOf(name)?.field;
}

/** Gives each of a log's fields a column of its own, as they turn up. */
export class FieldNames {
  readonly #columns = new Map<string, string>();
  readonly #taken = new Set<string>();

  /** Of several `known` names for one field, the most telling gets its column. */
  constructor(known: readonly string[]) {
    const rank = (name: string): number => meaningOf(name)?.rank ?? 0;
    for (const name of known.toSorted((a, b) => rank(a) - rank(b))) this.columnOf(name);
  }

  columnOf(name: string): string {
    let column = this.#columns.get(name);
    if (column !== undefined) return column;
    const field = fieldOf(name);
    const own = name.replace(/[^\p{L}\p{N}_.]+/gu, '_').replace(/^_|_$/g, '') || 'field';
    // Under its own name, a second time could be taken for the time of the action.
    const wanted = field && !this.#taken.has(keyOf(field)) ? field : field === 'time' ? `other_${own}` : own;
    column = wanted;
    for (let n = 2; this.#taken.has(keyOf(column) || column); n++) column = `${wanted}_${n}`;
    this.#taken.add(keyOf(column) || column);
    this.#columns.set(name, column);
    return column;
  }
}

export function isMissing(value: string): boolean {
  return value === '' || value === '-';
}

/** The name of a field that its log does not name, by its position among those. */
export function unnamed(position: number): string {
  return `extra_${position}`;
}

export function isUnnamed(name: string): boolean {
  return /^extra_\d+$/.test(name);
}
