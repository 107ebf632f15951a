// Words for what keeps a topic from being read. They go to the terminal and the page, so they hold no credentials.
import { ResponseError } from '@platformatic/kafka';
import type { saslHandshakeV1 } from '@platformatic/kafka';
import { PASSWORD_VARIABLE, USERNAME_VARIABLE, type Security } from './security';
import type { TopicAddress } from './topic';

/** OpenSSL's codes for a certificate that leads to no trusted authority. */
const UNTRUSTED =
  /SELF_SIGNED_CERT|^UNABLE_TO_(GET_ISSUER_CERT|VERIFY_LEAF)|^CERT_(UNTRUSTED|SIGNATURE_FAILURE)/;
const HUNG_UP = /^Connection closed|ECONNRESET|EPIPE/;

type Failure = Error & { readonly code?: string; readonly host?: string; readonly apiId?: string };

function causesOf(error: Error): unknown[] {
  if (error instanceof AggregateError && error.errors.length > 0) return error.errors;
  return error.cause ? [error.cause] : [];
}

/** The error and all that led to it. */
function flatten(error: unknown): Failure[] {
  return error instanceof Error ? [error, ...causesOf(error).flatMap(flatten)] : [new Error(String(error))];
}

const answered = (errorName: string) => (failure: Failure) => failure.apiId === errorName;

function rootCauses(failures: Failure[]): string {
  const roots = failures.filter((failure) => causesOf(failure).length === 0);
  return [...new Set(roots.map(({ message }) => message.trim().replace(/\.$/, '')))].join('; ');
}

function tlsTrouble({ tls }: Security, failures: Failure[]): string | undefined {
  for (const { code = '', host, message } of failures) {
    if (UNTRUSTED.test(code)) {
      return tls?.ca === undefined
        ? `the broker's certificate is not trusted (${message}). Give its authority's certificate with --kafka-ca`
        : `the broker's certificate is not trusted (${message}). Check that the --kafka-ca file has the authority that signed it`;
    }
    if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
      return `the broker's certificate is not for the host name ${host}. Use a name that it has, in --kafka and in the broker's advertised.listeners`;
    if (code.startsWith('CERT_')) return `the broker's certificate is not valid (${message})`;
    if (code === 'ERR_SSL_WRONG_VERSION_NUMBER' || message.startsWith('TLS handshake failed'))
      return 'the broker did not answer the TLS handshake. If its listener is plaintext, use another port, or leave out --kafka-tls and --kafka-ca';
    if (/^ERR_SSL_.*ALERT_(BAD_CERTIFICATE|CERTIFICATE_REQUIRED)/.test(code))
      return 'the broker asks for a client certificate, which the bridge cannot send. Use a listener with SASL';
  }
  return undefined;
}

function saslTrouble({ sasl }: Security, failures: Failure[]): string | undefined {
  if (!sasl) return undefined;
  if (failures.some(answered('SASL_AUTHENTICATION_FAILED')))
    return `the broker refused the user name or password for ${sasl.mechanism}. Check ${USERNAME_VARIABLE} and ${PASSWORD_VARIABLE}, and restart the bridge`;
  if (failures.some(answered('ILLEGAL_SASL_STATE')))
    return "the broker's listener does not use SASL. Use another port, or leave out --kafka-sasl";
  const refusal = failures
    .filter((failure) => failure instanceof ResponseError)
    .find(({ errors }) => errors.some(answered('UNSUPPORTED_SASL_MECHANISM')));
  if (!refusal) return undefined;
  const { mechanisms } = refusal.response as saslHandshakeV1.SaslHandshakeResponse;
  return `the broker does not offer ${sasl.mechanism}, only ${mechanisms?.toSorted().join(', ')}. Change --kafka-sasl`;
}

/** A listener that wants TLS or SASL hangs up on a client without them, and gives no reason. */
function hangUpTrouble({ tls, sasl }: Security, failures: Failure[]): string | undefined {
  const hints = [
    ...(tls ? [] : ['If its listener uses TLS, add --kafka-tls']),
    ...(sasl ? [] : ['If it asks for a password, add --kafka-sasl']),
  ];
  if (hints.length === 0 || !failures.some(({ message }) => HUNG_UP.test(message))) return undefined;
  return ['the broker closed the connection', ...hints].join('. ');
}

export function isLoginRefused(error: unknown): boolean {
  return flatten(error).some(answered('SASL_AUTHENTICATION_FAILED'));
}

/** `hasRead` says that these settings have worked, so that a broker which hangs up is not a sign against them. */
export function describeTrouble(address: TopicAddress, error: unknown, hasRead = false): string {
  const { brokers, topic } = address;
  const failures = flatten(error);
  const roots = rootCauses(failures);
  if (roots.startsWith('Unknown topic'))
    return `Kafka at ${brokers.join(',')} has no topic ${topic}. Waiting for it to be created.`;
  const cause =
    saslTrouble(address, failures) ??
    tlsTrouble(address, failures) ??
    (hasRead ? undefined : hangUpTrouble(address, failures)) ??
    roots;
  return `Cannot read ${topic} from Kafka at ${brokers.join(',')}: ${cause}. Trying again.`;
}
