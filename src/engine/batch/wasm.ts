// Loops over bytes that run as WebAssembly. They are fast from their first call, and have 64-bit and vector instructions.

/** An instance's functions, and its memory as it is now. A view lasts until a function makes the memory grow. */
export type Wasm<Functions> = Functions & {
  bytes(address: number, length: number): Uint8Array;
  words(address: number, length: number): Int32Array;
};

/** Gives a getter for this thread's one instance, which is compiled on first use. */
export function lazyWasm<Functions>(code: string, imports?: WebAssembly.Imports): () => Wasm<Functions> {
  let wasm: Wasm<Functions> | undefined;
  function instantiate(): Wasm<Functions> {
    const module = new WebAssembly.Module(Uint8Array.from(atob(code), (letter) => letter.charCodeAt(0)));
    const { exports } = new WebAssembly.Instance(module, imports);
    const memory = exports.memory as WebAssembly.Memory;
    return {
      ...(exports as Functions),
      bytes: (address, length) => new Uint8Array(memory.buffer, address, length),
      words: (address, length) => new Int32Array(memory.buffer, address, length),
    };
  }
  return () => (wasm ??= instantiate());
}
