// The documents `notebook/NAME/CELL/PART`, which belong to single cells.
import type { Store } from './library';

export async function removeResults(store: Store, name: string, text: string): Promise<void> {
  for (const [, id] of text.matchAll(/ cell=([a-z][a-z0-9-]*)/g)) {
    for (const part of ['output', 'task'])
      await (await store).writeDocument(`notebook/${name}/${id}/${part}`, undefined);
  }
}
