// Ways to keep 32-bit words in less room. Each gives undefined for words that it does not suit, and loses nothing.

type Narrow = Uint8Array | Uint16Array | Int32Array;

/** It is stored as it stands, so a change to its shape is a change of format. */
export type Packing =
  /** The values of `width` words, all of whose bits fit into these. */
  | { readonly kind: 'narrow'; readonly width: number; readonly values: Narrow }
  /** How far each word lies above the one before, starting from 0. */
  | { readonly kind: 'steps'; readonly steps: Uint8Array }
  /** Records of `width` words, each with the number of times that it comes in a row. */
  | {
      readonly kind: 'repeats';
      readonly width: number;
      readonly records: Int32Array;
      readonly counts: Int32Array;
    };

const SAMPLES = 32;

export function narrow(words: Int32Array, width: 1 | 2): Packing | undefined {
  let low = 0;
  for (let at = 0; at < words.length; at += width) {
    low |= words[at];
    if (width === 2 && words[at + 1] !== 0) return undefined;
  }
  const Values = low >>> 8 === 0 ? Uint8Array : low >>> 16 === 0 ? Uint16Array : Int32Array;
  if (width === 1)
    return Values === Int32Array ? undefined : { kind: 'narrow', width, values: new Values(words) };
  const values = new Values(words.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = words[2 * i];
  return { kind: 'narrow', width, values };
}

export function steps(words: Int32Array): Packing | undefined {
  const differences = new Uint8Array(words.length);
  for (let i = 0, before = 0; i < words.length; i++) {
    const step = (words[i] - before) | 0;
    if (step >>> 8 !== 0) return undefined;
    differences[i] = step;
    before = words[i];
  }
  return { kind: 'steps', steps: differences };
}

export function repeats(words: Int32Array, width: number): Packing | undefined {
  const length = words.length / width;
  if (width < 1 || !Number.isInteger(width) || !Number.isInteger(length) || length < 2) return undefined;
  const sampled = Array.from({ length: SAMPLES }, (_, i) => width * Math.floor((i * (length - 1)) / SAMPLES));
  if (
    sampled.filter((at) => repeatedUntil(words.subarray(at, at + 2 * width), width, 0) > width).length <
    SAMPLES / 2
  )
    return undefined;
  const [records, counts] = [new Int32Array(words.length), new Int32Array(length)];
  let size = 0;
  for (let at = 0; at < words.length; size++) {
    for (let word = 0; word < width; word++) records[size * width + word] = words[at + word];
    const end = repeatedUntil(words, width, at);
    counts[size] = (end - at) / width;
    at = end;
  }
  return { kind: 'repeats', width, records: records.slice(0, size * width), counts: counts.slice(0, size) };
}

/** Where the first record starts that differs from the one at `start`. */
function repeatedUntil(words: Int32Array, width: number, start: number): number {
  let at = start + width;
  while (at < words.length && words[at] === words[at - width]) at++;
  return at - ((at - start) % width);
}

/** Writes the words from the start of `words`, which are all 0. */
export function unpack(packing: Packing, words: Int32Array): void {
  switch (packing.kind) {
    case 'narrow': {
      const { width, values } = packing;
      if (width === 1) words.set(values);
      else for (let i = 0; i < values.length; i++) words[2 * i] = values[i];
      return;
    }
    case 'steps':
      for (let i = 0, word = 0; i < packing.steps.length; i++)
        words[i] = word = (word + packing.steps[i]) | 0;
      return;
    case 'repeats': {
      const { width, records, counts } = packing;
      for (let i = 0, at = 0; i < counts.length; i++) {
        const end = at + width * counts[i];
        for (let word = 0; word < width; word++) words[at++] = records[i * width + word];
        for (; at < end; at++) words[at] = words[at - width];
      }
    }
  }
}
