import { expect, test } from 'vitest';
import { readSnippet } from './read-snippet';

test('names the format, and quotes the path', () => {
  expect(readSnippet('a "b".CSV.gz')).toBe('spark.read.csv("a \\"b\\".CSV.gz", header=True)');
  expect(readSnippet('out', 'out/part-0.snappy.parquet')).toBe('spark.read.parquet("out")');
  expect(readSnippet('notes{1}')).toBe('spark.read.text("notes\\\\{1\\\\}")');
});
