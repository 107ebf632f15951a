/** WebKit's tracking prevention, which every browser on an iPhone or iPad has too. */
export const IDLE_EVICTION =
  'deletes all that a site has stored, tables and notebooks too, after seven days of use without a visit to it.';

/** The name to call the browser by, if it deletes the storage of a site that is not visited. This cannot be feature-detected. */
export function evictingBrowser(): string | undefined {
  const { userAgent } = navigator;
  const isWebKit = /AppleWebKit/.test(userAgent) && !/Chrom(e|ium)\/|Android/.test(userAgent);
  // A site that was added to the Dock or the Home Screen counts only its own days of use.
  if (!isWebKit || matchMedia('(display-mode: standalone)').matches) return undefined;
  return /(Cri|Fx|Edg)iOS/.test(userAgent) ? 'This browser, like Safari,' : 'Safari';
}
