// A single-node KRaft broker on loopback.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mavenJars, run } from '../support/install.js';
import { freePorts, startService } from '../support/service.js';

/** A self-signed certificate for 127.0.0.1 alone: the broker's keystore, and the PEM file that a client trusts. */
async function makeCertificate(folder) {
  const [keystore, ca] = [join(folder, 'broker.p12'), join(folder, 'ca.pem')];
  const password = randomBytes(12).toString('hex');
  const keytool = (...args) =>
    run('keytool', [...args, '-alias', 'broker', '-keystore', keystore, '-storepass', password]);
  await keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=Test broker', '-ext', 'san=ip:127.0.0.1');
  await keytool('-exportcert', '-rfc', '-file', ca);
  return { keystore, password, ca };
}

/** Two listeners that `login` opens: SASL_SSL with every mechanism, and SASL_PLAINTEXT with PLAIN alone. */
async function saslListeners(folder, { username, password }, ports) {
  const [saslSsl, saslPlaintext] = ports.map((port) => `127.0.0.1:${port}`);
  const certificate = await makeCertificate(folder);
  const plain = `org.apache.kafka.common.security.plain.PlainLoginModule required user_${username}="${password}";`;
  const scram = 'org.apache.kafka.common.security.scram.ScramLoginModule required;';
  return {
    access: { saslSsl, saslPlaintext, ca: certificate.ca },
    listeners: `,SASL_SSL://${saslSsl},SASL_PLAINTEXT://${saslPlaintext}`,
    formatArgs: [256, 512].map(
      (bits) => `--add-scram=SCRAM-SHA-${bits}=[name=${username},password=${password}]`,
    ),
    settings: `ssl.keystore.type=PKCS12
ssl.keystore.location=${certificate.keystore}
ssl.keystore.password=${certificate.password}
listener.name.sasl_ssl.sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512
listener.name.sasl_ssl.plain.sasl.jaas.config=${plain}
listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config=${scram}
listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=${scram}
listener.name.sasl_plaintext.sasl.enabled.mechanisms=PLAIN
listener.name.sasl_plaintext.plain.sasl.jaas.config=${plain}
`,
  };
}

/** `address` is plaintext. With a `login`, the broker also has `saslSsl` and `saslPlaintext`, and the file `ca`. */
export async function startBroker(folder, login) {
  const java = [
    '-Xmx512m',
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-cp',
    join(await mavenJars('kafka', new URL('pom.xml', import.meta.url)), '*'),
  ];
  const [port, controller, ...saslPorts] = await freePorts(4);
  const sasl = login && (await saslListeners(folder, login, saslPorts));
  const address = `127.0.0.1:${port}`;
  const settings = join(folder, 'server.properties');
  writeFileSync(
    settings,
    `process.roles=broker,controller
node.id=1
controller.quorum.voters=1@127.0.0.1:${controller}
controller.listener.names=CONTROLLER
listener.security.protocol.map=CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,SASL_PLAINTEXT:SASL_PLAINTEXT
listeners=PLAINTEXT://${address},CONTROLLER://127.0.0.1:${controller}${sasl?.listeners ?? ''}
log.dirs=${join(folder, 'log')}
offsets.topic.replication.factor=1
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
transaction.state.log.num.partitions=1
${sasl?.settings ?? ''}`,
  );
  const clusterId = `--cluster-id=${randomBytes(16).toString('base64url')}`;
  await run('java', [
    ...java,
    'kafka.tools.StorageTool',
    'format',
    clusterId,
    '--config',
    settings,
    ...(sasl?.formatArgs ?? []),
  ]);
  let service;
  async function start() {
    service = await startService('java', [...java, 'kafka.Kafka', settings], {
      ready: /Kafka Server started/,
    });
  }
  await start();
  return { address, ...sasl?.access, start, stop: (signal) => service.stop(signal) };
}
