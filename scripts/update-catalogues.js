// `npm run messages`: gives each catalogue an empty entry for each new message, and drops those that have gone.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCatalogue, findMessages, readTranslations, SOURCE, TRANSLATED } from './catalogues.js';

for (const language of TRANSLATED) {
  for (const [folder, messages] of findMessages(SOURCE, language)) {
    const known = new Map(Object.entries(readTranslations(SOURCE, folder, language)));
    const entries = [...messages.keys()].map((pattern) => [pattern, known.get(pattern) ?? '']);
    const file = join(SOURCE, folder, `${language}.json`);
    if (entries.length === 0) rmSync(file);
    else writeFileSync(file, `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
  }
  for (const fault of buildCatalogue(SOURCE, language).faults) console.log(fault);
}
