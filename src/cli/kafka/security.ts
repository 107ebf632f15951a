// How the bridge proves who it is to the brokers, and checks who they are.
export const SASL_MECHANISMS = ['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'] as const;
export type SaslMechanism = (typeof SASL_MECHANISMS)[number];

export const USERNAME_VARIABLE = 'KAFKA_USERNAME';
export const PASSWORD_VARIABLE = 'KAFKA_PASSWORD';

export interface Security {
  /** `ca` is PEM text that replaces Node's own certificate authorities. */
  readonly tls?: { readonly ca?: string };
  readonly sasl?: {
    readonly mechanism: SaslMechanism;
    readonly username: string;
    readonly password: string;
  };
}
