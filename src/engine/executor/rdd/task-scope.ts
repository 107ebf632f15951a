// Inside an executor: turns closures back into functions, with the values that they were given.
import { checkUserCodeAllowed } from '../../core/user-code';
import { reason } from '../../core/reason';
import { ShufflebookError, type Position } from '../../core/errors';
import { RetryableError } from '../../contract/failures';
import { preview } from '../../contract/rdd/plain-data';
import { deserialize, serialize } from '../../contract/rdd/plain-serializer';
import type { AccumulatorRule, AccumulatorUpdates, Closure, CapturedValue } from '../../contract/rdd/program';

export type UserFunction = (...args: unknown[]) => unknown;

const SCRIPT = 'task-function.js';
const FRAME = /task-function\.js:(\d+):(\d+)/g;
const encoder = new TextEncoder();

/** One attempt's functions and accumulators. Nothing that one task does to them reaches another. */
export class TaskScope {
  readonly broadcasts = new Map<number, unknown>();
  closureBytes = 0;
  readonly #functions = new Map<Closure, UserFunction>();
  readonly #accumulated = new Map<number, { readonly rule: AccumulatorRule; value: unknown }>();

  /** What it throws, or rejects with, says which function failed. */
  compile(closure: Closure): UserFunction {
    const known = this.#functions.get(closure);
    if (known) return known;
    const f = this.#evaluate(closure);
    const fail = (error: unknown): never => {
      throw userFunctionError(closure, error);
    };
    const guarded: UserFunction = (...args) => {
      try {
        const result = f(...args);
        return result instanceof Promise ? result.catch(fail) : result;
      } catch (error) {
        return fail(error);
      }
    };
    this.#functions.set(closure, guarded);
    return guarded;
  }

  /** For a function whose result is needed at once. */
  compileSync(closure: Closure): UserFunction {
    const f = this.compile(closure);
    return (...args) => {
      const result = f(...args);
      if (result !== undefined && !(result instanceof Promise)) return result;
      void result?.catch(() => undefined);
      const fault = result ? 'may not be async' : 'returned nothing. Give it a `return`';
      throw new ShufflebookError(
        'execution',
        reason('INVALID_FUNCTION_RESULT', 'The function given to {operator} {fault}.', {
          operator: closure.operator,
          fault,
        }),
      );
    };
  }

  updates(): AccumulatorUpdates | undefined {
    if (this.#accumulated.size === 0) return undefined;
    return [...this.#accumulated].map(([id, { rule, value }]) => [
      id,
      rule.kind === 'sum' ? (value as number) : serialize(value),
    ]);
  }

  #evaluate({ source, given }: Closure): UserFunction {
    const names = given.map(([name]) => name).join();
    const helpers = given.map(([name, value]) =>
      value.kind === 'function' ? `,${name}=(${value.source}\n)` : '',
    );
    // The function starts on the second line, at the first column, which `positionOf` relies on.
    const text = `(function(${names}){'use strict';return[(\n${source}\n)${helpers.join('')}][0]})`;
    this.closureBytes += encoder.encode(text).length;
    checkUserCodeAllowed();
    const make = (0, eval)(`${text}\n//# sourceURL=${SCRIPT}`) as (...values: unknown[]) => UserFunction;
    return make(...given.map(([, value]) => this.#valueOf(value)));
  }

  #valueOf(given: CapturedValue): unknown {
    switch (given.kind) {
      case 'value':
        this.closureBytes += encoder.encode(given.text).length;
        return deserialize(given.text);
      case 'broadcast':
        return Object.freeze({ value: this.broadcasts.get(given.id) });
      case 'accumulator':
        return Object.freeze({
          add: (value: unknown): void => this.#accumulate(given.id, given.rule, value),
          get value(): never {
            throw new ShufflebookError(
              'execution',
              reason(
                'ACCUMULATOR_READ_IN_TASK',
                'A task can only add to an accumulator. Read its value after the action.',
              ),
            );
          },
        });
      case 'function':
        return undefined;
    }
  }

  #accumulate(id: number, rule: AccumulatorRule, value: unknown): void {
    let own = this.#accumulated.get(id);
    if (!own)
      this.#accumulated.set(id, (own = { rule, value: rule.kind === 'sum' ? 0 : deserialize(rule.zero) }));
    if (rule.kind === 'custom') own.value = this.compileSync(rule.add)(own.value, value);
    else if (typeof value === 'number') own.value = (own.value as number) + value;
    else throw new TypeError(`this accumulator adds numbers, but got ${preview(value)}`);
  }
}

export function userFunctionError(closure: Closure, error: unknown): ShufflebookError {
  if (error instanceof ShufflebookError) return error;
  const what = error instanceof Error ? `${error.name}: ${error.message}` : preview(error);
  const hint = /read.only|not extensible/.test(what)
    ? '. Cached records and broadcast values are shared between tasks, so change a copy.'
    : '';
  const place = positionOf(closure, error);
  return new RetryableError(
    reason(
      'USER_FUNCTION_FAILED',
      `The function given to {operator}${place ? ' (line {functionLine}, column {functionColumn})' : ''} threw {what}{hint}`,
      {
        operator: closure.operator,
        what,
        hint,
        ...(place && { functionLine: place.line, functionColumn: place.column }),
      },
    ),
  );
}

function positionOf({ origin, source }: Closure, error: unknown): Position | undefined {
  if (!origin) return undefined;
  const frames = [...(error instanceof Error ? (error.stack ?? '') : '').matchAll(FRAME)];
  const { line, column } = frames
    .map((frame) => ({ line: Number(frame[1]) - 1, column: Number(frame[2]) }))
    .find((frame) => frame.line <= source.split('\n').length) ?? { line: 1, column: 1 };
  return { line: origin.line + line - 1, column: line === 1 ? origin.column + column - 1 : column };
}
