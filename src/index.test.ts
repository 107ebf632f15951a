// The built package, as another project sees it.
import { readFileSync } from 'node:fs';
import * as main from 'shufflebook';
import ts from 'typescript';
import { expect, test } from 'vitest';

test('the main export is small', () => {
  expect(Object.keys(main).sort()).toEqual([
    'ShufflebookError',
    'Window',
    'createShufflebook',
    'functions',
    'types',
  ]);
});

test('its types stand alone, and compile', () => {
  const file = JSON.parse(readFileSync('package.json', 'utf8')).exports['.'].types;
  const program = ts.createProgram([file], {
    strict: true,
    types: [],
    noResolve: true,
    skipDefaultLibCheck: true,
  });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  expect(exported.map(({ name }) => name)).toEqual(
    expect.arrayContaining([...Object.keys(main), 'Shufflebook']),
  );
});

test('it runs RDDs', async () => {
  const shufflebook = await main.createShufflebook({ conf: { 'spark.executor.instances': '1' } });
  try {
    const sc = await shufflebook.sparkContext();
    const counts = sc
      .parallelize(['to be', 'or not to be'])
      .flatMap((line) => line.split(' '))
      .map((word) => [word, 1])
      .reduceByKey((a, b) => a + b);
    expect(Object.fromEntries(await counts.collect())).toEqual({ to: 2, be: 2, or: 1, not: 1 });
  } finally {
    await shufflebook.close();
  }
});
