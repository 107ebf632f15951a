/** Passes bytes on through a buffer of a fixed size: `spark.shuffle.file.buffer`. */
export class BufferedOutput {
  flushes = 0;
  #buffer = new Uint8Array(0);

  constructor(private readonly size: number) {}

  /** Writes one block and flushes its end. The sink must copy what it is given. */
  write(
    { parts, size }: { parts: readonly Uint8Array[]; size: number },
    sink: (bytes: Uint8Array) => void,
  ): void {
    if (this.#buffer.length < Math.min(this.size, size))
      this.#buffer = new Uint8Array(Math.min(this.size, size));
    const buffer = this.#buffer;
    let filled = 0;
    const flush = (): void => {
      sink(buffer.subarray(0, filled));
      this.flushes++;
      filled = 0;
    };
    for (const part of parts) {
      for (let at = 0; at < part.length;) {
        const piece = part.subarray(at, at + buffer.length - filled);
        buffer.set(piece, filled);
        at += piece.length;
        filled += piece.length;
        if (filled === buffer.length) flush();
      }
    }
    if (filled > 0) flush();
  }

  copyInto(block: { parts: readonly Uint8Array[]; size: number }, buffer: ArrayBufferLike, offset = 0): void {
    const target = new Uint8Array(buffer);
    let at = offset;
    this.write(block, (bytes) => {
      target.set(bytes, at);
      at += bytes.length;
    });
  }
}
