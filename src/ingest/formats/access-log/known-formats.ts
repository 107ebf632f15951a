// The default formats of load balancers and proxies, in nginx's notation.

export interface KnownFormat {
  readonly name: string;
  /** A line is read by the first that it fits. */
  readonly formats: readonly string[];
  /** The fields after those, which depend on the version. */
  readonly later: string;
}

const ELB =
  '$time_iso8601 $elb $remote_addr $target $request_processing_time $target_processing_time ' +
  '$response_processing_time $status $target_status $request_length $bytes_sent "$request"';

const HAPROXY =
  '$remote_addr [$time_local] $frontend $backend/$server $timers $status $bytes_sent $request_cookie ' +
  '$response_cookie $termination_state $connections $queues';

const ENVOY_START = '[$time_iso8601] "$request" $status $response_flags';
const ENVOY_END =
  '$request_length $bytes_sent $duration $upstream_service_time "$http_x_forwarded_for" "$http_user_agent" ' +
  '"$request_id" "$host" "$upstream_host"';

/** Holds the request headers that HAProxy was told to capture, unnamed and parted by `|`. */
export const CAPTURED_HEADERS = 'captured_request_headers';

export const KNOWN_FORMATS: readonly KnownFormat[] = [
  {
    name: 'AWS Application Load Balancer',
    formats: [`$request_type ${ELB}`],
    later:
      'user_agent ssl_cipher ssl_protocol target_group_arn trace_id domain_name chosen_cert_arn ' +
      'matched_rule_priority request_creation_time actions_executed redirect_url error_reason target_list ' +
      'target_status_list classification classification_reason conn_trace_id',
  },
  { name: 'AWS Classic Load Balancer', formats: [ELB], later: 'user_agent ssl_cipher ssl_protocol' },
  {
    name: 'Amazon S3',
    formats: [
      '$bucket_owner $bucket [$time_local] $remote_addr $requester $request_id $operation $key "$request" ' +
        '$status $error_code $bytes_sent $object_size $total_time $turn_around_time',
    ],
    later:
      'referrer user_agent version_id host_id signature_version cipher_suite authentication_type host ' +
      'tls_version access_point_arn acl_required',
  },
  {
    name: 'HAProxy',
    formats: [
      `${HAPROXY} {$${CAPTURED_HEADERS}} {$captured_response_headers} "$request"`,
      `${HAPROXY} {$${CAPTURED_HEADERS}} "$request"`,
      `${HAPROXY} "$request"`,
    ],
    later: 'ssl_status ssl_session',
  },
  {
    name: 'Envoy',
    formats: [
      `${ENVOY_START} ${ENVOY_END}`,
      // Istio's.
      `${ENVOY_START} $response_details $termination_details "$transport_failure" ${ENVOY_END}`,
    ],
    later:
      'upstream_cluster upstream_local_address downstream_local_address downstream_remote_address ' +
      'requested_server_name route_name',
  },
  {
    name: 'ingress-nginx',
    formats: [
      '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" ' +
        '"$http_user_agent" $request_length $request_time [$proxy_upstream_name] ' +
        '[$proxy_alternative_upstream_name] $upstream_addr $upstream_response_length $upstream_response_time ' +
        '$upstream_status $request_id',
    ],
    later: '',
  },
];
