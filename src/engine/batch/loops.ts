// Loops over typed arrays that run as WebAssembly. Once any buffer of a thread has been detached, as DuckDB's is when
// it grows, V8 checks each access to a typed array, and a plain loop takes about four times as long as it does here.
// Copying an operand in or out costs a small part of that.
import { aligned, viewAs } from './layout';
import { lazyWasm, type Wasm } from './wasm';

const PAGE_BYTES = 2 ** 16;
/** For the copies of one call's operands. A call that needs more gets an instance of its own. */
const SCRATCH_BYTES = 48 * 2 ** 20;

/** Copying so many bytes in a row takes about as long as fetching one value from a cold place. */
const BYTES_PER_FETCH = 400;

/** Whether a loop that reads so many rows of an array should get a copy of all of it. */
export function isWorthCopying(rows: number, bytes: number): boolean {
  return rows * BYTES_PER_FETCH >= bytes;
}

type Operand = number | ArrayBufferView;
type Instance = Wasm<Record<string, (...args: number[]) => number> & { memory: WebAssembly.Memory }>;

/** How many of a loop's last operands it changes, and whether it reads them too. */
export interface Outputs {
  readonly fills?: number;
  readonly updates?: number;
}

/** The functions of one module, and an instance whose memory never grows, so that views of it last. */
export class Loops {
  #instance?: Instance;

  /** `residentBytes` of the memory are for the caller's own arrays, which no call has to copy. */
  constructor(
    private readonly code: string,
    readonly residentBytes = 0,
  ) {}

  /** The resident bytes start at `offset`. Pages that are never touched take no physical memory. */
  get resident(): { buffer: ArrayBuffer; offset: number } {
    return { buffer: this.#main().memory.buffer, offset: PAGE_BYTES + SCRATCH_BYTES };
  }

  /** The loop gets each array as an address. */
  bind<Operands extends Operand[]>(
    name: string,
    { fills = 0, updates = 0 }: Outputs = {},
  ): (...operands: Operands) => number {
    return (...operands) => {
      const main = this.#main();
      const fits = bytesOutside(operands, main.memory.buffer) <= SCRATCH_BYTES;
      const instance = fits ? main : this.#instantiate(bytesOutside(operands));
      const { buffer } = instance.memory;
      let free = PAGE_BYTES;
      const args = operands.map((operand, i) => {
        if (typeof operand === 'number') return operand;
        if (operand.buffer === buffer) return operand.byteOffset;
        if (i < operands.length - fills)
          instance.bytes(free, operand.byteLength).set(viewAs(Uint8Array, operand));
        return (free += aligned(operand.byteLength)) - aligned(operand.byteLength);
      });
      const result = instance[name](...args);
      for (let i = operands.length - fills - updates; i < operands.length; i++) {
        const output = operands[i] as ArrayBufferView;
        if (output.buffer !== buffer)
          viewAs(Uint8Array, output).set(instance.bytes(args[i], output.byteLength));
      }
      return result;
    };
  }

  #main(): Instance {
    return (this.#instance ??= this.#instantiate(SCRATCH_BYTES + this.residentBytes));
  }

  /** The first page is left to the module's own constants. */
  #instantiate(bytes: number): Instance {
    const instance = lazyWasm<Instance>(this.code)();
    instance.memory.grow(2 + Math.ceil(bytes / PAGE_BYTES));
    return instance;
  }
}

function bytesOutside(operands: readonly Operand[], buffer?: ArrayBuffer): number {
  let bytes = 0;
  for (const operand of operands)
    if (typeof operand !== 'number' && operand.buffer !== buffer) bytes += aligned(operand.byteLength);
  return bytes;
}
