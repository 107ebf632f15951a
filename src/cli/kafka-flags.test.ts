import { afterEach, expect, test, vi } from 'vitest';
import { readSecurity } from './kafka-flags';

afterEach(() => vi.unstubAllEnvs());

test.each([
  [undefined, undefined, 'Set KAFKA_USERNAME and KAFKA_PASSWORD.'],
  ['reader', '', 'Set KAFKA_PASSWORD.'],
  [undefined, 'secret', 'Set KAFKA_USERNAME.'],
])('missing credentials are named: %s, %s', async (username, password, message) => {
  vi.stubEnv('KAFKA_USERNAME', username);
  vi.stubEnv('KAFKA_PASSWORD', password);
  await expect(readSecurity({ kafkaSasl: 'SCRAM-SHA-256' })).rejects.toThrow(message);
});

test('a CA file must exist and hold a certificate', async () => {
  await expect(readSecurity({ kafkaCa: 'missing.pem' })).rejects.toThrow('Cannot read missing.pem');
  await expect(readSecurity({ kafkaCa: 'package.json' })).rejects.toThrow('holds no PEM certificate');
});
