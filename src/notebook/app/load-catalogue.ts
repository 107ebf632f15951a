import addresses from 'virtual:catalogues';
import type { Catalogue, Language } from '../common/language';

/** Undefined if it cannot be had, as offline before its first use. English is the source's own, and needs none. */
export async function loadCatalogue(language: Language): Promise<Catalogue | undefined> {
  if (language === 'en') return {};
  try {
    return (await (await fetch(addresses[language])).json()) as Catalogue;
  } catch {
    return undefined;
  }
}
