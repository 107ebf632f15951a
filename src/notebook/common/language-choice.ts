import type { Language } from './language';

/** `public/browser-check.js` chooses, since it has to speak first, and leaves its choice in `<html lang>`. */
export function chosenLanguage(): Language {
  return document.documentElement.lang === 'zh-CN' ? 'zh-CN' : 'en';
}
