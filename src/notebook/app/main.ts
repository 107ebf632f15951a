// The page's entry. Modules say their fixed texts as they load, so the language comes before all of them.
import catalogues from 'virtual:catalogues';
import { useLanguage, type Catalogue } from '../common/language';
import { chosenLanguage } from '../common/language-choice';

async function loadLanguage(): Promise<void> {
  const language = chosenLanguage();
  if (language === 'en') return;
  const response = await fetch(catalogues[language]);
  useLanguage(language, (await response.json()) as Catalogue);
}

// Offline, with a language that was never fetched, English is better than no page.
void loadLanguage()
  .catch(() => undefined)
  .then(() => import('./start'));
