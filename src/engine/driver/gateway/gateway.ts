// What Py4J is to Spark: it lets Python call the DataFrame API, which lives here. Calls and answers are JSON.
import { messageOf } from '../../contract/failures';
import { sparkTypeOf } from '../../core/spark-type';
import { ShufflebookError } from '../../core/errors';
import { Connection } from '../client/connection';
import { DataFrame } from '../client/dataframe/data-frame';
import { FrameHandle } from '../client/dataframe/frame-handle';
import { functions } from '../client/dataframe/functions';
import { sessionOf } from '../client/dataframe/session';
import { Window } from '../client/dataframe/window';
import type { RddLink } from '../rdd/lineage';
import { Kept, PythonServices } from './python-services';

/** A value, or a way to get one. Only DataFrames, RDDs and broadcasts are kept between calls. */
type Term =
  | null
  | boolean
  | number
  | string
  | readonly Term[]
  | { readonly root: string }
  | { readonly kept: number }
  | { readonly data: unknown }
  | { readonly big: string }
  | { readonly float: string }
  | { readonly entries: readonly (readonly [Term, Term])[] }
  /** A method's result, or without `args` a property. */
  | { readonly on: Term; readonly member: string; readonly args?: readonly Term[] };

interface Message {
  readonly term: Term;
  /** What Python has let go of since its last call. */
  readonly released: readonly number[];
}

/** One Python may talk to several gateways in turn, so no two of them use one id. */
let lastId = 0;

export class Gateway {
  readonly #connection: Connection;
  readonly #roots: ReadonlyMap<string, object>;
  readonly #kept = new Map<number, unknown>();
  #heard = { prints: [] as string[], warnings: [] as string[], notes: [] as string[] };

  constructor(link: RddLink) {
    this.#connection = new Connection(link, {
      print: (text) => this.#heard.prints.push(text),
      warn: (text) => this.#heard.warnings.push(text),
      onPythonNotes: (notes) => this.#heard.notes.push(...notes),
    });
    const [spark, python] = [sessionOf(this.#connection), new PythonServices(this.#connection)];
    this.#roots = new Map(Object.entries({ spark, functions, Window, python }));
  }

  async answer(text: string): Promise<string> {
    const { term, released } = JSON.parse(text) as Message;
    for (const id of released) this.#kept.delete(id);
    let outcome: object;
    try {
      const value: unknown = await this.#evaluate(term);
      await this.#connection.background.settled();
      outcome = { value: await this.#encoded(value) };
    } catch (error) {
      const { kind = 'parameter', code = 'INVALID_ARGUMENT' } =
        error instanceof ShufflebookError ? error : {};
      outcome = { error: { kind, code, message: messageOf(error) } };
    }
    const heard = this.#heard;
    this.#heard = { prints: [], warnings: [], notes: [] };
    return JSON.stringify({ ...outcome, ...heard });
  }

  /** Python's None is an argument that was left out. */
  #evaluate(term: Term): unknown {
    if (term === null || typeof term !== 'object') return term ?? undefined;
    if ('length' in term) return term.map((part) => this.#evaluate(part));
    if ('root' in term) return this.#roots.get(term.root);
    if ('kept' in term) return this.#kept.get(term.kept);
    if ('data' in term) return term.data;
    if ('big' in term) return BigInt(term.big);
    if ('float' in term) return Number(term.float);
    if ('entries' in term) return new Map(this.#evaluate(term.entries) as [unknown, unknown][]);
    const target = this.#evaluate(term.on) as Record<string, (...args: unknown[]) => unknown>;
    if (typeof target !== 'object' || !(term.member in target) || term.member in Object.prototype)
      throw new TypeError(`There is no ${term.member} here.`);
    return term.args ? target[term.member](...(this.#evaluate(term.args) as unknown[])) : target[term.member];
  }

  async #encoded(value: unknown): Promise<unknown> {
    if (value instanceof Kept) return { kept: this.#keep(value.value), id: value.id };
    if (value instanceof DataFrame) {
      // As in Spark, a DataFrame is analysed at once. One that is to be a subquery cannot be yet.
      const found = await FrameHandle.of(value)
        .describe()
        .catch((error: unknown) => {
          if (!(error instanceof ShufflebookError) || error.code !== 'UNRESOLVED_OUTER_REFERENCE')
            throw error;
        });
      const schema = found && sparkTypeOf(found.type, found.nullability);
      return { kept: this.#keep(value), schema, local: found?.local };
    }
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
    if (!Array.isArray(value) || !(value[0] instanceof DataFrame)) return value ?? null;
    return Promise.all(value.map((frame) => this.#encoded(frame)));
  }

  #keep(value: unknown): number {
    this.#kept.set(++lastId, value);
    return lastId;
  }
}
