// Runs a JavaScript cell's text, and places its errors in it.
import { parse } from 'acorn';
import {
  loadDataFrames,
  reason,
  ShufflebookError,
  inContext,
  type DataFrame,
  type RddLink,
  type Position,
  type Reason,
} from '../../engine';
import { inspect } from './inspect';

const MAX_PRINTS = 1000;
const MAX_PRINT_LENGTH = 20_000;
const RESULT_VIEW = 'variant_result';
const RETURN = ';return ';

interface ProgramServices {
  readonly rdd: RddLink;
  sql(text: string): Promise<unknown>;
}

/** `emit` hears what the text prints, and then the value of its last expression, which is returned too. */
export async function runProgramText(
  source: string,
  { rdd, sql }: ProgramServices,
  names: Readonly<Record<string, unknown>>,
  emit: (line: string) => void,
): Promise<unknown> {
  let prints = 0;
  function print(...values: unknown[]): void {
    if (++prints > MAX_PRINTS + 1) return;
    const text =
      prints > MAX_PRINTS ? 'Only the first 1,000 prints are shown.' : values.map(inspect).join(' ');
    emit(text.length > MAX_PRINT_LENGTH ? `${text.slice(0, MAX_PRINT_LENGTH)}…` : text);
  }
  const { createSparkSession, functions, types, Window } = await loadDataFrames();
  const spark = createSparkSession(rdd, { program: source, print, warn: print });
  const given = { spark, sc: spark.sparkContext, functions, F: functions, types, Window };
  const scope = {
    ...given,
    ...names,
    sql: (text: string) => spark.settled().then(() => sql(text)),
    print,
    console: { ...console, log: print },
  };
  const last = lastExpression(source);
  const body = last ? source.slice(0, last.offset) + RETURN + source.slice(last.offset) : source;
  try {
    // The text starts on the second line, which `placeOf` relies on.
    const script = `(({${Object.keys(scope).join()}})=>async()=>{'use strict';\n${body}\n})\n//# sourceURL=cell.js`;
    const result = await ((0, eval)(script) as (given: object) => () => Promise<unknown>)(scope)();
    await spark.settled();
    prints = 0;
    if (isDataFrame(result)) return await ofDataFrame(result, sql, names);
    if (result !== undefined) print(result);
    return result;
  } catch (error) {
    throw placedInProgram(error, source);
  }
}

function isDataFrame(value: unknown): value is DataFrame {
  return typeof (value as Partial<DataFrame> | undefined)?.printSchema === 'function';
}

/** A cell shows the DataFrame that it ends with, and a variant answers with its rows, as one in SQL does. */
async function ofDataFrame(frame: DataFrame, sql: ProgramServices['sql'], names: object): Promise<unknown> {
  if ((await frame.columns()).length === 0) return undefined;
  if (!('startClock' in names)) return void (await frame.show());
  await frame.createOrReplaceTempView(RESULT_VIEW);
  return sql(`SELECT * FROM ${RESULT_VIEW}`);
}

function lastExpression(source: string): (Position & { readonly offset: number }) | undefined {
  try {
    const options = { allowAwaitOutsideFunction: true, allowReturnOutsideFunction: true, locations: true };
    const last = parse(source, { ecmaVersion: 'latest', ...options }).body.at(-1);
    if (last?.type !== 'ExpressionStatement' || !last.loc) return undefined;
    return { offset: last.start, line: last.loc.start.line, column: last.loc.start.column + 1 };
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc: Position };
    const position = { line: loc.line, column: loc.column + 1 };
    // Acorn gives its words only with the position appended.
    const cause = message.replace(/ \(\d+:\d+\)$/, '');
    throw new ShufflebookError('syntax', reason('JAVASCRIPT_SYNTAX_ERROR', '{cause}.', { cause }), position);
  }
}

export function placedInProgram(error: unknown, source: string): ShufflebookError {
  const position = error instanceof Error ? placeOf(error, source) : undefined;
  return new ShufflebookError(
    error instanceof ShufflebookError ? error.kind : 'execution',
    causeOf(error),
    position,
  );
}

function causeOf(error: unknown): Reason {
  if (error instanceof ShufflebookError) {
    return error.position
      ? inContext(error.reason, 'In its SQL, at line {line}, column {column}: {cause}', { ...error.position })
      : error.reason;
  }
  return error instanceof Error
    ? reason('JAVASCRIPT_ERROR', '{name}: {message}', { name: error.name, message: error.message })
    : reason('JAVASCRIPT_THROW', 'The cell threw {value}', { value: inspect(error) });
}

/** In the function that a task ran, if that threw, and otherwise in the cell's own code. */
function placeOf(error: Error, source: string): Position | undefined {
  const { functionLine, functionColumn } = error instanceof ShufflebookError ? error.parameters : {};
  if (functionLine !== undefined) return { line: Number(functionLine), column: Number(functionColumn) };
  const frame = /\bcell\.js:(\d+):(\d+)/.exec(error.stack ?? '');
  if (!frame) return undefined;
  const [line, column] = [Number(frame[1]) - 1, Number(frame[2])];
  const last = lastExpression(source);
  const shifted = last?.line === line && column > last.column;
  return { line, column: shifted ? Math.max(last.column, column - RETURN.length) : column };
}
