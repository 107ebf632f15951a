// Which language the page is in. It is settled before any other module runs, and changes only by a reload.

/** Each language under its own name. The first is the one that the source is written in. */
export const LANGUAGES = { en: 'English', 'zh-CN': '简体中文' } as const;

export type Language = keyof typeof LANGUAGES;

/**
 * The translations of each folder's messages. Those from outside `src/notebook` are under the empty name, and the
 * shipped notebooks under `notebooks`.
 */
export type Catalogue = Readonly<Record<string, Readonly<Record<string, string>>>>;

export let language: Language = 'en';
/** For `Intl`. */
export let LOCALE = 'en-US';

let catalogue: Catalogue = {};

export function useLanguage(chosen: Language, translations: Catalogue): void {
  language = chosen;
  LOCALE = chosen === 'en' ? 'en-US' : chosen;
  catalogue = translations;
}

/** A shipped notebook's text, unless the page is in English. */
export function translatedNotebook(name: string): string | undefined {
  return catalogue.notebooks?.[name];
}

/** The pattern in the page's language, or itself if the catalogue does not have it. */
export function translationOf(folder: string, pattern: string): string {
  const translations = catalogue[folder];
  return translations && Object.hasOwn(translations, pattern) ? translations[pattern] : pattern;
}
