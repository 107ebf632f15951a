// Copies a site's IndexedDB and localStorage, record for record. Both functions run in a page that has no engine.

export async function dumpStorage() {
  const result = (request) =>
    new Promise((resolve, reject) =>
      Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }),
    );
  const base64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  async function encode(value) {
    if (value instanceof Blob) return { $blob: base64(new Uint8Array(await value.arrayBuffer())) };
    if (value instanceof Uint8Array) return { $bytes: base64(value) };
    if (typeof value === 'bigint') return { $bigint: String(value) };
    if (value === undefined) return { $undefined: true };
    if (Array.isArray(value)) return Promise.all(value.map(encode));
    if (value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value))
      return value;
    if (value.constructor !== Object) throw new Error(`Cannot record a stored ${value.constructor.name}.`);
    return Object.fromEntries(await encode(Object.entries(value)));
  }
  const databases = [];
  for (const { name, version } of await indexedDB.databases()) {
    const database = await result(indexedDB.open(name));
    const stores = {};
    for (const area of database.objectStoreNames) {
      const store = database.transaction(area).objectStore(area);
      const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
      stores[area] = await encode(keys.map((key, i) => [key, values[i]]));
    }
    database.close();
    databases.push({ name, version, stores });
  }
  return JSON.stringify({ databases, localStorage: { ...localStorage } });
}

export async function loadStorage(dump) {
  const bytes = (text) => Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
  function decode(value) {
    if (value === null || typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(decode);
    if ('$blob' in value) return new Blob([bytes(value.$blob)]);
    if ('$bytes' in value) return bytes(value.$bytes);
    if ('$bigint' in value) return BigInt(value.$bigint);
    return '$undefined' in value ? undefined : Object.fromEntries(decode(Object.entries(value)));
  }
  const stored = JSON.parse(dump);
  Object.assign(localStorage, stored.localStorage);
  for (const { name, version, stores } of stored.databases) {
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      for (const [area, records] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(area);
        for (const [key, value] of decode(records)) store.put(value, key);
      }
    };
    await new Promise((onsuccess, onerror) => Object.assign(opening, { onsuccess, onerror }));
    opening.result.close();
  }
}
