// The notebooks of a site that a trainer has built.
import { reason, ShufflebookError } from '../../engine';
import { SITE_META, SITE_NAME, siteFile } from '../document/site-folder';

/** Undefined on a site without any. */
export const SITE_TITLE = document.querySelector<HTMLMetaElement>(`meta[name=${SITE_META}]`)?.content;

/** Undefined if the site has none of this name. */
export async function siteText(name: string): Promise<string | undefined> {
  if (SITE_TITLE === undefined || !SITE_NAME.test(name)) return undefined;
  const response = await fetch(siteFile(name)).catch(() => {
    throw new ShufflebookError(
      'input',
      reason('SITE_UNREACHABLE', 'This site cannot be reached. Check the network, and reload.'),
    );
  });
  return response.ok ? response.text() : undefined;
}
