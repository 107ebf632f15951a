// WebAssembly takes any number of arguments in any order, so only this holds a binding against its loop.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const ENGINE = 'src/engine';
const read = (path) => readFileSync(`${ENGINE}/${path}`, 'utf8');
const namesIn = (parameters) => [...parameters.matchAll(/(\w+):/g)].map(([, name]) => name);

const loops = new Map(
  readdirSync(ENGINE, { recursive: true })
    .filter((path) => path.endsWith('.as.ts'))
    .flatMap((path) => [...read(path).matchAll(/^export function (\w+)\(([^)]*)\)/gm)])
    .map(([, name, parameters]) => [name, namesIn(parameters)]),
);

test.each(['batch/moves.ts', 'executor/columnar/loops/index.ts'])(
  '%s names the parameters of its loops',
  (path) => {
    const source = read(path);
    const bound = [...source.matchAll(/\.bind<\s*\[([^\]]*)\]\s*>\(\s*'(\w+)'/g)];
    expect(bound).toHaveLength(source.split('.bind<').length - 1);
    expect(Object.fromEntries(bound.map(([, parameters, name]) => [name, namesIn(parameters)]))).toEqual(
      Object.fromEntries(bound.map(([, , name]) => [name, loops.get(name)])),
    );
  },
);
