// Pyodide from bytes alone. It expects to fetch its files, so its loader runs with a `fetch` that has them at hand.
import type { Distribution, PyodideOptions } from './interpreter';

/** The pack's first line. The files that it names follow, in its order. */
interface Contents {
  readonly loader: string;
  readonly runtime: string;
  readonly lock: string;
  readonly sources: Distribution['sources'];
  readonly sizes: Readonly<Record<string, number>>;
}

const NEWLINE = 10;

export function browserDistribution(pack: ArrayBuffer): Distribution {
  const bytes = new Uint8Array(pack);
  let offset = bytes.indexOf(NEWLINE) + 1;
  const { loader, runtime, lock, sources, sizes } = JSON.parse(
    new TextDecoder().decode(bytes.subarray(0, offset)),
  ) as Contents;
  const files = new Map(
    Object.entries(sizes).map(([name, size]) => [name, bytes.subarray(offset, (offset += size))]),
  );
  const fetchHere = async (address: URL): Promise<Response> =>
    new Response(files.get(String(address).replace(/.*\//, '')), {
      headers: { 'Content-Type': 'application/wasm' },
    });
  const load = new Function('fetch', `${loader}\nreturn globalThis.loadPyodide;`)(
    fetchHere,
  ) as Distribution['load'];
  const createPyodideModule = new Function(runtime)() as PyodideOptions['createPyodideModule'];
  return {
    sources,
    load: (options) => load({ ...options, indexURL: '/', lockFileContents: lock, createPyodideModule }),
  };
}
