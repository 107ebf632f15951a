// On the caller's side: turns a function and what it is given into a closure, or says why it cannot travel.
import { ShufflebookError, type Position } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { analyseFunction, isSafeGlobal, type FunctionText } from './free-variables';
import type { Connection, Shared } from '../connection';
import { NotSerializable, PLAIN_DATA, preview } from '../../../contract/rdd/plain-data';
import { serialize } from '../../../contract/rdd/plain-serializer';
import type { Closure, CapturedValue } from '../../../contract/rdd/program';

function notSerializable(problem: string): ShufflebookError {
  return new ShufflebookError(
    'parameter',
    reason('TASK_NOT_SERIALIZABLE', 'Task not serializable: {problem}', { problem }),
  );
}

export function serialized(value: unknown, what: string): string {
  try {
    return serialize(value);
  } catch (error) {
    if (!(error instanceof NotSerializable)) throw error;
    throw notSerializable(`${what} holds ${error.message}. ${PLAIN_DATA}`);
  }
}

/** Makes the closures of one operator's call, and notes the broadcasts and accumulators that they use. */
export class Capture {
  readonly uses: Shared[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly operator: string,
    private readonly given: unknown = {},
  ) {}

  /** An operator's own function, as text, which may call the user's as `$f` and `$g`, and read `value` as `$value`. */
  around(source: string, functions: readonly unknown[] = [], value?: unknown): Closure {
    const given = new Map<string, CapturedValue>();
    functions.forEach((f, i) => {
      const own = this.closure(f);
      for (const [name, captured] of own.given) given.set(name, captured);
      given.set(['$f', '$g'][i], { kind: 'function', source: own.source });
    });
    if (value !== undefined)
      given.set('$value', { kind: 'value', text: serialized(value, `the value given to ${this.operator}`) });
    return { source, operator: this.operator, given: [...given] };
  }

  closure(f: unknown): Closure {
    const { operator } = this;
    if (typeof f !== 'function') {
      throw new ShufflebookError(
        'parameter',
        reason('NOT_A_FUNCTION', '{operator} needs a function, but got {f}.', { operator, f: preview(f) }),
      );
    }
    if (typeof this.given !== 'object' || this.given === null) {
      throw new ShufflebookError(
        'parameter',
        reason(
          'INVALID_ARGUMENT',
          "{operator} takes its function's variables as an object, like { limit }, but got {given}.",
          { operator, given: preview(this.given) },
        ),
      );
    }
    const captured = new Map<string, CapturedValue>();
    const source = this.#capture(f, `the function given to ${operator}`, captured);
    return { source, operator, origin: this.#originOf(source), given: [...captured] };
  }

  #capture(f: object, subject: string, captured: Map<string, CapturedValue>): string {
    const { source, reads, writes } = textOf(f, subject);
    const given = this.given as Record<string, unknown>;
    for (const name of writes) {
      throw notSerializable(
        `${subject} assigns to \`${name}\`, which is outside it. Each task would change a copy of its own. Use an accumulator, or declare \`${name}\` inside the function.`,
      );
    }
    for (const name of reads) {
      if (captured.has(name)) continue;
      if (name === 'this' || name === 'arguments' || !Object.hasOwn(given, name)) {
        if (isSafeGlobal(name)) continue;
        throw notSerializable(`${subject} uses \`${name}\`, which it was not given. ${this.#fixFor(name)}`);
      }
      const value = given[name];
      // Set first, so that a function that calls itself is captured once.
      captured.set(name, { kind: 'function', source: '' });
      captured.set(
        name,
        typeof value === 'function'
          ? { kind: 'function', source: this.#capture(value, `the function \`${name}\``, captured) }
          : this.#valueOf(name, value),
      );
    }
    return source;
  }

  #valueOf(name: string, value: unknown): CapturedValue {
    const shared = this.connection.sharedOf(value);
    if (!shared) return { kind: 'value', text: serialized(value, `\`${name}\``) };
    const { definition } = shared;
    if (definition.kind === 'rdd' || definition.kind === 'frame') {
      throw notSerializable(
        `\`${name}\` is ${definition.kind === 'rdd' ? 'an RDD' : 'a DataFrame'}, and a task cannot use one. Join with it, or collect it and broadcast the result.`,
      );
    }
    this.uses.push(shared);
    return definition.kind === 'broadcast' ? { kind: 'broadcast', id: definition.id } : definition;
  }

  #fixFor(name: string): string {
    if (name === 'this' || name === 'arguments') return 'Put what it needs in a variable, and give it that.';
    const global = name in globalThis ? ` For the worker's own \`${name}\`, write globalThis.${name}.` : '';
    const between = /ByKey$/.test(this.operator) ? 'partitions, ' : '';
    return `Give it as the last argument: ${this.operator}(…, ${between}{ ${name} }).${global}`;
  }

  /** A text that occurs twice has no sure place. */
  #originOf(source: string): Position | undefined {
    const { program = '' } = this.connection.hooks;
    const start = program.indexOf(source);
    if (start < 0 || start !== program.lastIndexOf(source)) return undefined;
    const lines = program.slice(0, start).split('\n');
    return { line: lines.length, column: lines[lines.length - 1].length + 1 };
  }
}

function textOf(f: object, subject: string): FunctionText {
  const text = analyseFunction(Function.prototype.toString.call(f));
  if (text) return text;
  throw notSerializable(
    `${subject} has no text that can be sent, as a built-in or bound function has none. Wrap it, as in (x) => Number(x).`,
  );
}
