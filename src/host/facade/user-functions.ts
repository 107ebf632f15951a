// Functions cannot pass between threads, so they go as their source text.
import { ShufflebookError, reason, type FunctionSource, type Reason } from '../../engine';
import type { Aggregator, FunctionOptions, UserCode } from '../api';

/** Anything but a function is left for the driver to refuse. */
export function sourceOf(code: UserCode): string {
  return typeof code === 'function' ? code.toString() : code;
}

export function sourcesOf(aggregator: Aggregator): Record<keyof Aggregator, string> {
  const { zero, reduce, merge, finish } = Object(aggregator) as Aggregator;
  return { zero: sourceOf(zero), reduce: sourceOf(reduce), merge: sourceOf(merge), finish: sourceOf(finish) };
}

export function functionSource(
  kind: FunctionSource['kind'],
  name: string,
  sources: FunctionSource['sources'],
  returns: string,
  options?: FunctionOptions,
): FunctionSource {
  const refuse = (template: string, parameters?: Reason['parameters']): ShufflebookError =>
    new ShufflebookError('parameter', reason('INVALID_FUNCTION_DEFINITION', template, parameters));
  if (typeof name !== 'string') throw refuse("A function's name must be a string.");
  if (typeof returns !== 'string')
    throw refuse("Give the type that `{name}` returns as text, such as 'int'.", { name });
  for (const [step, text] of Object.entries(sources)) {
    const what = kind === 'scalar' ? `\`${name}\`` : `\`${step}\` of \`${name}\``;
    if (typeof text !== 'string') throw refuse('{what} must be a function.', { what });
    if (/\{\s*\[native code\]\s*\}$/.test(text))
      throw refuse('{what} is built in or bound, so it has no source. Write it as an arrow function.', {
        what,
      });
  }
  return { kind, name, sources, returns, deterministic: options?.deterministic !== false };
}
