// The flags and environment variables of `serve` that secure its connections to Kafka.
import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { attempt, CommandError, WRONG_CALL } from './failure';
import { PASSWORD_VARIABLE, USERNAME_VARIABLE, type SaslMechanism, type Security } from './kafka/security';
import { warn } from './terminal/output';

export interface SecurityFlags {
  readonly kafkaTls?: boolean;
  readonly kafkaCa?: string;
  readonly kafkaSasl?: SaslMechanism;
}

/** Node passes over a CA file that it cannot parse, and then blames the broker's certificate. */
async function readAuthorities(path: string): Promise<string> {
  const pem = await attempt(`read ${path}`, () => readFile(path, 'utf8'));
  try {
    new X509Certificate(pem);
    return pem;
  } catch {
    throw new CommandError(
      `${path} holds no PEM certificate. --kafka-ca takes a file with -----BEGIN CERTIFICATE-----, not a Java truststore.`,
    );
  }
}

function credentials(mechanism: SaslMechanism): Security['sasl'] {
  const { [USERNAME_VARIABLE]: username, [PASSWORD_VARIABLE]: password } = process.env;
  if (username && password) return { mechanism, username, password };
  const missing = [USERNAME_VARIABLE, PASSWORD_VARIABLE].filter((name) => !process.env[name]);
  throw new CommandError(
    `--kafka-sasl takes its credentials from the environment. Set ${missing.join(' and ')}.`,
    WRONG_CALL,
  );
}

export async function readSecurity({ kafkaTls, kafkaCa, kafkaSasl }: SecurityFlags): Promise<Security> {
  const sasl = kafkaSasl && credentials(kafkaSasl);
  if (kafkaCa !== undefined) return { tls: { ca: await readAuthorities(kafkaCa) }, sasl };
  if (kafkaTls) return { tls: {}, sasl };
  if (kafkaSasl === 'PLAIN') warn('PLAIN without TLS sends the password unencrypted. Add --kafka-tls.');
  return { sasl };
}
