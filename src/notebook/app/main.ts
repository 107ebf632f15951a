// The page's entry. Modules say their fixed texts as they load, so the language comes before all of them.
import { useLanguage } from '../common/language';
import { chosenLanguage } from '../common/language-choice';
import { loadCatalogue } from './load-catalogue';

const language = chosenLanguage();

void loadCatalogue(language).then((catalogue) => {
  if (catalogue) useLanguage(language, catalogue);
  else document.documentElement.lang = 'en';
  return import('./start');
});
