import { phrase } from '../../../engine';
import type { SourceFile } from '../../contract/source-file';
import { damaged, readExactly } from './bytes';

const READ_AHEAD_BYTES = 1 << 20;

/** Reads a file from start to end, in pieces of any size. */
export class Input {
  at = 0;
  #ahead: Uint8Array = new Uint8Array();

  constructor(readonly file: SourceFile) {}

  async take(length: number): Promise<Uint8Array> {
    if (this.#ahead.length < length) {
      const wanted = Math.max(length, Math.min(READ_AHEAD_BYTES, this.file.size - this.at));
      this.#ahead = await readExactly(this.file, this.at, wanted);
    }
    const bytes = this.#ahead.subarray(0, length);
    this.skip(length);
    return bytes;
  }

  skip(length: number): void {
    this.#ahead = this.#ahead.subarray(length);
    if ((this.at += length) > this.file.size) throw damaged(this.file, phrase('it ends too early'));
  }
}
