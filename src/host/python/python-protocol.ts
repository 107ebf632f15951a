// What passes between a host and the worker that runs a Python program. The program waits for each answer, so that
// `df.count()` needs no `await`: answers come through shared memory, a piece at a time.

export const PIECE_BYTES = 2 ** 20;

/** The places in the shared Int32Array. */
export const SLOT = { ready: 0, length: 1, more: 2, interrupt: 3 } as const;

export type PythonTask =
  /** `view` is the name under which a DataFrame that ends the cell is to be found. */
  | {
      readonly source: string;
      readonly name?: string;
      readonly view: string;
      readonly inputs?: object;
      readonly variant?: true;
    }
  | { readonly source: string; readonly path: string; readonly arguments: readonly string[] };

export interface PythonEnding {
  /** A traceback. */
  readonly error?: string;
  readonly line?: number | null;
  readonly stopped?: true;
  /** What it gave `sys.exit`. */
  readonly status?: number;
  /** Set if it ended with a DataFrame. */
  readonly view?: string;
  /** A variant's last value. */
  readonly value?: unknown;
}

export type ToPython =
  | {
      readonly kind: 'start';
      readonly files: unknown;
      readonly slots: Int32Array;
      readonly piece: Uint8Array;
    }
  /** Prints beyond `printLimit` characters are dropped. */
  | { readonly kind: 'run'; readonly task: PythonTask; readonly printLimit: number };

export type FromPython =
  | { readonly kind: 'call'; readonly message: string }
  | { readonly kind: 'next-piece' | 'started' }
  | { readonly kind: 'print'; readonly text: string; readonly stream: 'stdout' | 'stderr' }
  | { readonly kind: 'ended'; readonly ending: PythonEnding }
  /** The interpreter cannot go on. */
  | { readonly kind: 'failed'; readonly message: string };
