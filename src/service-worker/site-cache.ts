import type { Build } from './build';

const TYPES: Readonly<Record<string, string>> = {
  '': 'text/html; charset=utf-8',
  js: 'text/javascript',
  css: 'text/css',
  json: 'application/json',
  svg: 'image/svg+xml',
  txt: 'text/plain',
};

/** A built file that only one language needs has that language's tag in its path. */
function languageOf(path: string): string | undefined {
  return /^assets\/(?:course\.)?(en|zh-CN)-/.exec(path)?.[1];
}

async function sha256(bytes: ArrayBuffer): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return [...digest].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** One build's files. Cell code can write to the cache, so only bytes are taken from it, and only the right ones. */
export class SiteCache {
  readonly #prefix: string;
  readonly #name: string;
  readonly #loading = new Map<string, Promise<ArrayBuffer | undefined>>();

  constructor(
    private readonly build: Build,
    private readonly scope: string,
  ) {
    this.#prefix = `shufflebook ${scope} `;
    this.#name = this.#prefix + build.id;
  }

  /** Undefined if neither the cache nor the host has this build's version of the file. */
  async response(path: string): Promise<Response | undefined> {
    const bytes = await this.#bytes(path);
    const type = TYPES[path.slice(path.lastIndexOf('.') + 1)] ?? 'application/octet-stream';
    return bytes && new Response(bytes, { headers: { 'Content-Type': type } });
  }

  /** Whether every file that is neither on demand nor for another language is now cached. No language means English. */
  async fill(languages: readonly string[]): Promise<boolean> {
    const { files, onDemand } = this.build;
    const wanted = [undefined, ...(languages.length > 0 ? languages : ['en'])];
    const kept = await Promise.all(
      Object.keys(files)
        .filter((path) => !onDemand.includes(path) && wanted.includes(languageOf(path)))
        .map(async (path) => (await this.#bytes(path)) && this.#match(path)),
    );
    return kept.every(Boolean);
  }

  /** Those of which any build has kept a file. */
  async languagesInUse(): Promise<string[]> {
    const names = (await caches.keys()).filter((name) => name.startsWith(this.#prefix));
    const kept = await Promise.all(names.map(async (name) => (await caches.open(name)).keys()));
    return kept.flat().flatMap(({ url }) => languageOf(url.slice(this.scope.length)) ?? []);
  }

  async dropOtherBuilds(): Promise<void> {
    for (const name of await caches.keys()) {
      if (name.startsWith(this.#prefix) && name !== this.#name) await caches.delete(name);
    }
  }

  #match(path: string): Promise<Response | undefined> {
    return caches.match(this.scope + path, { cacheName: this.#name });
  }

  /** The page and `fill` want the same large files at the same time, and share one download. */
  #bytes(path: string): Promise<ArrayBuffer | undefined> {
    const loading = this.#loading.get(path) ?? this.#load(path).finally(() => this.#loading.delete(path));
    this.#loading.set(path, loading);
    return loading;
  }

  async #load(path: string): Promise<ArrayBuffer | undefined> {
    const address = this.scope + path;
    const cached = await this.#verified(path, this.#match(path));
    if (cached) return cached;
    const bytes =
      // An earlier build's cache has the files that did not change.
      (await this.#verified(path, caches.match(address))) ??
      (await this.#verified(path, fetch(address, { cache: 'force-cache' }))) ??
      (await this.#verified(path, fetch(address, { cache: 'reload' })));
    if (!bytes) return undefined;
    // With a full disk the site still works online.
    await caches
      .open(this.#name)
      .then((cache) => cache.put(address, new Response(bytes)))
      .catch(() => undefined);
    return bytes;
  }

  async #verified(path: string, response: Promise<Response | undefined>): Promise<ArrayBuffer | undefined> {
    const bytes = await response.then((found) => found?.arrayBuffer()).catch(() => undefined);
    return bytes && (await sha256(bytes)) === this.build.files[path] ? bytes : undefined;
  }
}
