import type { ScalarCall } from '../../contract/plan/expression';
import { typeName } from '../../core/types';

/** Thrown where the columnar steps cannot do something. It is no Error, whose stack trace would cost more than the planning. */
export class Unsupported {
  /** `what` starts a sentence, as in "A full join". */
  constructor(private readonly what: string) {}

  get reason(): string {
    return `${this.what} has no columnar form.`;
  }
}

export function need(condition: unknown, what: string): asserts condition {
  if (!condition) throw new Unsupported(what);
}

export function unsupportedCall({ name, args }: Pick<ScalarCall, 'name' | 'args'>): Unsupported {
  const types = new Set(args.map(({ type }) => typeName(type).toUpperCase()));
  return new Unsupported(
    `This call of \`${name}\`${types.size > 0 ? ` on ${[...types].join(' and ')}` : ''}`,
  );
}

export function orUnsupported<T>(compile: () => T): T | Unsupported {
  try {
    return compile();
  } catch (error) {
    if (error instanceof Unsupported) return error;
    throw error;
  }
}
