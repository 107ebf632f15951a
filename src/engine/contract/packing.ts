// How the bytes of a file or a spill are packed.

/** How some bytes were packed. Files are stored with it as it stands, so a change to its shape is a change of format. */
export interface PackedParts {
  readonly size: number;
  /** Their pieces, each with where it starts. Without a `packing` its bytes are as they were. */
  readonly parts: readonly { readonly at: number; readonly bytes: number; readonly packing?: Packing }[];
}

/** A value is the one before if it `follows` that, plus the `step`, plus a residual in these units. */
export interface Prediction {
  readonly follows: boolean;
  readonly step: number;
  readonly unit: number;
}

export type Packing =
  /**
   * So many values of `width` words: a bit for each that has a residual, padded to 64, and then those in zigzag form. The lowest set
   * bit of each one's first byte tells its length, and its other bits follow. After a zero byte come eight whole ones.
   */
  | ({ readonly kind: 'residuals'; readonly width: number; readonly count: number } & Prediction)
  /** Records of `width` words, each after the number of times that it comes in a row. */
  | { readonly kind: 'repeats'; readonly width: number }
  /** So many `words` of lower-case hexadecimal digits, two to a byte with the first in its low half, and perhaps packed `further`. */
  | { readonly kind: 'hex'; readonly words: number; readonly further?: Packing }
  /** Only read: values of `width` words, each in so many `bytes`, since the rest are 0. */
  | { readonly kind: 'narrow'; readonly width: 1 | 2; readonly bytes: 1 | 2 | 4 }
  /** Only read: a byte for how far each word lies above the one before, starting from `first` or 0. */
  | { readonly kind: 'steps'; readonly first?: number };
