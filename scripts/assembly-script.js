// The Vite plugin for loops that run as WebAssembly. `import code from './name.as.ts?wasm'` gives the module in base 64.
import { relative } from 'node:path';

const FLAGS = ['-O3', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd', '--outFile', 'code.wasm'];

async function compile(path) {
  const { main } = await import('assemblyscript/asc');
  let code;
  const { error, stderr } = await main([relative('.', path), ...FLAGS], {
    writeFile: (_, bytes) => void (code = bytes),
  });
  if (error) throw new Error(`${path} does not compile:\n${stderr}`);
  return Buffer.from(code).toString('base64');
}

/** Several bundles have the same modules, and each takes seconds. So a changed one needs a restart of `npm run dev`. */
const compiled = new Map();

export function assemblyScript() {
  return {
    name: 'assembly-script',
    enforce: 'pre',
    load: {
      filter: { id: /\.as\.ts\?wasm$/ },
      async handler(id) {
        if (!compiled.has(id)) compiled.set(id, compile(id.slice(0, -'?wasm'.length)));
        return `export default '${await compiled.get(id)}';`;
      },
    },
  };
}
