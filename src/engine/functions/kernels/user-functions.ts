// Functions that users wrote in JavaScript. This is the only place where their code is compiled or run.
import { checkUserCodeAllowed } from '../../core/user-code';
import { parse, stringify } from 'devalue';
import type { DataType, Value } from '../../core/types';
import { AGGREGATOR_STEPS, type UserCall, type UserFunction } from './protocol';
import { fromJavaScript, toJavaScript } from '../../core/values/user-values';
import type { Bounds } from './sliding';

type Code = (...args: unknown[]) => unknown;
type Method = 'call' | (typeof AGGREGATOR_STEPS)[number];
type Steps = Readonly<Record<Method, Code>>;

const compiled = new WeakMap<UserFunction, Steps>();

function failure({ name }: UserFunction, what: string, error: unknown): Error {
  const hint =
    error instanceof ReferenceError ? ' A function sees only its arguments and what it declares itself.' : '';
  const cause = String(error).replace(/\.$/, '');
  return new Error(`[FAILED_EXECUTE_UDF] The function \`${name}\` ${what}: ${cause}.${hint}`);
}

function strictFunction(parameters: readonly string[], body: string): Code {
  checkUserCodeAllowed();
  return new Function(...parameters, `'use strict';\n${body}`) as Code;
}

/** A method's source, such as `zero() {}`, parses only inside an object literal. */
function fromSource(source: string): unknown {
  try {
    return strictFunction([], `return (${source}\n);`)();
  } catch (error) {
    try {
      return Object.values(strictFunction([], `return {${source}\n};`)() as object)[0];
    } catch {
      throw error;
    }
  }
}

function compile({ kind, code, parameters = [] }: UserFunction): Steps {
  let made: unknown;
  if (code.kind === 'python') throw 'it is Python';
  if (code.kind === 'sources')
    made = Object.fromEntries(Object.entries(code.sources).map(([step, text]) => [step, fromSource(text)]));
  else if (kind === 'aggregate') made = strictFunction([], code.body)();
  else {
    const names = parameters.map(({ name }) => name);
    made = { call: strictFunction(names, code.body) };
  }
  const steps = Object(made) as Steps;
  const needed: readonly Method[] = kind === 'scalar' ? ['call'] : AGGREGATOR_STEPS;
  const missing = needed.filter((step) => typeof steps[step] !== 'function');
  if (missing.length === 0) return steps;
  throw kind === 'scalar'
    ? 'its source is not a function'
    : `it must give an object of the functions ${needed.join(', ')}, but lacks ${missing.join(', ')}`;
}

function stepsOf(definition: UserFunction): Steps {
  let steps = compiled.get(definition);
  if (steps) return steps;
  try {
    steps = compile(definition);
  } catch (error) {
    throw failure(definition, 'cannot be defined', error);
  }
  compiled.set(definition, steps);
  return steps;
}

function run(definition: UserFunction, step: Method, ...args: unknown[]): unknown {
  const steps = stepsOf(definition);
  try {
    const result = steps[step](...args);
    if (result instanceof Promise) {
      // Left alone, its rejection would end the worker.
      result.catch(() => undefined);
      throw 'it is async, and a function must give its result at once';
    }
    if (result === undefined && step !== 'call' && step !== 'finish') throw 'it must return the buffer';
    return result;
  } catch (error) {
    throw failure(definition, step === 'call' ? 'failed' : `failed in ${step}`, error);
  }
}

function argumentsOf(values: readonly Value[], types: readonly DataType[]): unknown[] {
  return types.map((type, i) => toJavaScript(values[i], type));
}

function resultOf(definition: UserFunction, result: unknown): Value {
  try {
    return fromJavaScript(result, definition.returns);
  } catch (error) {
    throw failure(definition, 'gave a wrong result', error instanceof Error ? error.message : error);
  }
}

function serializeBuffer(definition: UserFunction, buffer: unknown): string {
  try {
    return stringify(buffer);
  } catch (error) {
    const what = 'has a buffer that cannot be shuffled (use plain objects, arrays, Sets and Maps)';
    throw failure(definition, what, error instanceof Error ? error.message : error);
  }
}

export function checkUserFunction(definition: UserFunction): boolean {
  stepsOf(definition);
  return true;
}

export function callUserFunction({ definition, types }: UserCall, ...values: Value[]): Value {
  return resultOf(definition, run(definition, 'call', ...argumentsOf(values, types)));
}

/** `rows` holds the arguments of all of one group's rows in this task. */
export function reduceUserBuffer({ definition, types }: UserCall, rows: Value[][] | null): string | null {
  if (!rows) return null;
  let buffer = run(definition, 'zero');
  for (const row of rows) buffer = run(definition, 'reduce', buffer, ...argumentsOf(row, types));
  return serializeBuffer(definition, buffer);
}

export function mergeUserBuffers({ definition }: UserCall, buffers: string[] | null): string | null {
  if (!buffers) return null;
  if (buffers.length === 1) return buffers[0];
  const all = buffers.map((text): unknown => parse(text));
  const merged = all.reduce((a, b) => run(definition, 'merge', a, b));
  return serializeBuffer(definition, merged);
}

export function finishUserBuffer({ definition }: UserCall, text: string | null): Value {
  const buffer: unknown = text === null ? run(definition, 'zero') : parse(text);
  return resultOf(definition, run(definition, 'finish', buffer));
}

/** The result for each row of a window. As in Spark, the buffer is reused only while the frame's start stays the same. */
export function slideUserBuffer(
  starts: Bounds,
  ends: Bounds,
  { definition, types }: UserCall,
  rows: (Value[] | null)[],
): Value[] {
  let [buffer, from, to] = [run(definition, 'zero'), 0, 0];
  return starts.map((start, i) => {
    if (start === null) return finishUserBuffer({ definition, types }, null);
    if (start !== from) [buffer, from, to] = [run(definition, 'zero'), start, start];
    for (const end = ends[i] ?? start; to < end; to++) {
      const row = rows[to];
      if (row) buffer = run(definition, 'reduce', buffer, ...argumentsOf(row, types));
    }
    // `finish` may change what it is given, so it gets a copy.
    return finishUserBuffer({ definition, types }, serializeBuffer(definition, buffer));
  });
}
