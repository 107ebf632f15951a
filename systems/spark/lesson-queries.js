// The SQL variants of the lessons' compare cells, as statements that both engines can run.
import { readdirSync, readFileSync } from 'node:fs';
import { splitStatements } from '../../src/engine';
import { parseCompare } from '../../src/compare/source';
import { MODULES } from '../../src/modules';
import { boundAbove } from '../../src/notebook/document/dependencies';
import { parseNotebook } from '../../src/notebook/document/notebook-file';
import { bindCompare } from '../../src/notebook/document/variables';

export const LESSONS = new URL('../../static-data/lessons/', import.meta.url);

const ONLY_HERE = /\bLANGUAGE\s+JAVASCRIPT\b|\bsystem\.|\bcheckpoint/i;
/** Spark fixes all but spark.sql.* when it starts, and none of those changes a plan. */
const NOT_FOR_SQL = /^SET\s+(?!spark\.sql\.)/i;

export const isQuery = (statement) => /^(SELECT|WITH)\b/i.test(statement);

function statementsOf(parts) {
  return parts
    .flatMap(({ text }) => splitStatements(text))
    .map(({ text }) => text.trim().replace(/^EXPLAIN(\s+(EXTENDED|FORMATTED|COST|CODEGEN))?\s+/i, ''))
    .filter((statement) => !NOT_FOR_SQL.test(statement));
}

function inSql(parts) {
  return parts.every(({ language, text }) => language === 'sql' && !ONLY_HERE.test(text));
}

/** Each cell's set-up, and its variants that have a query. */
export function lessonCells() {
  return readdirSync(LESSONS).flatMap((file) => {
    const { cells } = parseNotebook(readFileSync(new URL(file, LESSONS), 'utf8'), MODULES);
    return cells.flatMap((cell, index) => {
      if (cell.kind !== 'compare') return [];
      const {
        preparations,
        setups: eachRun,
        variants,
      } = parseCompare(bindCompare(cell.source, boundAbove(cells, index, 'variable')));
      const setups = [...preparations, ...eachRun];
      const chosen = variants
        .filter(({ work }) => work.kind === 'code' && inSql([...setups, ...work.parts]))
        .map(({ name, settings, work }) => ({ name, statements: statementsOf([settings, ...work.parts]) }))
        .filter(({ statements }) => statements.some(isQuery));
      const name = `${file.replace('.md', '')}/${cell.id}`;
      return chosen.length > 0
        ? [{ name, setup: statementsOf(setups).filter((each) => !isQuery(each)), variants: chosen }]
        : [];
    });
  });
}
