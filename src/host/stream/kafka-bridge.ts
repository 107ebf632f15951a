// How a page finds the bridge of `shufflebook serve --kafka`, which is always on the page's own server.
export const BRIDGE_PATH = '/kafka';
export const TOPIC_HEADER = 'Shufflebook-Kafka-Topic';

export function bridgeUrl(topic: string): string {
  return `${location.origin.replace(/^http/, 'ws')}${BRIDGE_PATH}?${new URLSearchParams({ topic })}`;
}

/** The topic that the page's server bridges, if any. */
export async function bridgedTopic(): Promise<string | undefined> {
  if (!['127.0.0.1', 'localhost'].includes(location.hostname)) return undefined;
  // HEAD goes past the service worker's offline copy, and any static host answers it without an error.
  const response = await fetch('./', { method: 'HEAD', cache: 'no-store' }).catch(() => undefined);
  return response?.headers.get(TOPIC_HEADER) ?? undefined;
}
