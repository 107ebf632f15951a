import type { Area, Records, Store, Transaction } from './store';

type RecordMaps = { readonly [A in Area]: Map<string, Records[A]> };

interface FileList {
  ids(): Promise<string[]>;
  delete(fileId: string): Promise<void>;
}

/** The records of a store that lasts as long as its one engine. */
export function memoryRecords(owner: string, files: FileList): Omit<Store, 'address' | 'files' | 'lasting'> {
  let records: RecordMaps = { tables: new Map(), documents: new Map(), pins: new Map() };
  let last: Promise<unknown> = Promise.resolve();
  return {
    owner,
    transact(_, work) {
      const result = last.then(async () => {
        const { tables, documents, pins } = records;
        const draft = { tables: new Map(tables), documents: new Map(documents), pins: new Map(pins) };
        const value = await work(transactionOn(draft, files));
        records = draft;
        return value;
      });
      last = result.catch(() => undefined);
      return result;
    },
    departed: async (owners) => owners.filter((other) => other !== owner),
    // No other engine can open this store, so there is nobody to tell or to hear from.
    announce: () => undefined,
    onAnnounce: () => undefined,
    async close() {
      await last;
    },
  };
}

function transactionOn(records: RecordMaps, files: FileList): Transaction {
  return {
    get: async (area, key) => structuredClone(records[area].get(key)),
    all: async (area) =>
      [...records[area]].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => structuredClone(value)),
    async keys(area, prefix = '') {
      const keys = area === 'files' ? await files.ids() : [...records[area].keys()];
      return keys.filter((key) => key.startsWith(prefix)).sort();
    },
    async put(area, key, value) {
      records[area].set(key, structuredClone(value));
    },
    async delete(area, key) {
      if (area === 'files') await files.delete(key);
      else records[area].delete(key);
    },
  };
}
