/** A typed array as a loop gets it: an address, with no length and no check. */
@unmanaged
export class Items<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + (usize(index) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (usize(index) << alignof<T>()), value);
  }
}

export type Ints = Items<i32>;
export type Doubles = Items<f64>;
