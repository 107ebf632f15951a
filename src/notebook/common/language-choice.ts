// `public/browser-check.js` chooses the language, since it has to speak first: the link's, or else the remembered one,
// or else the browser's. These two names are its too.
import { LANGUAGES, type Language } from './language';

const PARAMETER = 'lang';
const REMEMBERED = 'shufflebook.language';

export function chosenLanguage(): Language {
  const { lang } = document.documentElement;
  return Object.hasOwn(LANGUAGES, lang) ? (lang as Language) : 'en';
}

/** An address that opens in this language, or without one in its reader's. */
export function withLanguage(address: string, language: Language | undefined): string {
  const url = new URL(address, location.href);
  if (language) url.searchParams.set(PARAMETER, language);
  else if (url.searchParams.has(PARAMETER)) url.searchParams.delete(PARAMETER);
  return url.href;
}

function remember(language: Language): boolean {
  try {
    localStorage.setItem(REMEMBERED, language);
    return true;
  } catch {
    return false;
  }
}

/** Reloads the page. Where the browser keeps nothing, the address holds the choice. */
export function switchLanguage(language: Language): void {
  history.replaceState(null, '', withLanguage(location.href, remember(language) ? undefined : language));
  location.reload();
}
