import { t } from '#messages';

/**
 * A warning, if the browser deletes the storage of a site that is not visited. That is WebKit's tracking prevention,
 * which every browser on an iPhone or iPad has too. It cannot be feature-detected.
 */
export function evictionWarning(): string | undefined {
  const { userAgent } = navigator;
  const isWebKit = /AppleWebKit/.test(userAgent) && !/Chrom(e|ium)\/|Android/.test(userAgent);
  // A site that was added to the Dock or the Home Screen counts only its own days of use.
  if (!isWebKit || matchMedia('(display-mode: standalone)').matches) return undefined;
  return /(Cri|Fx|Edg)iOS/.test(userAgent)
    ? t(
        'This browser, like Safari, deletes all that a site has stored, tables and notebooks too, after seven days of use without a visit to it.',
      )
    : t(
        'Safari deletes all that a site has stored, tables and notebooks too, after seven days of use without a visit to it.',
      );
}
