// Where `shufflebook site` puts a trainer's notebooks, and the page finds them.

/** The name of a meta element in the page, whose content is the site's title. */
export const SITE_META = 'shufflebook-site';
export const SITE_NAME = /^[a-z0-9][a-z0-9_-]*$/;
/** The contents page, which is only prose. */
export const CONTENTS = 'index';

export function siteFile(name: string): string {
  return `notebooks/${name}.md`;
}
