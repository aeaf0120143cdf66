// A typed array with a buffer of its own takes about a microsecond to make, which is longer than most products of small
// matrices take. So small arrays are cut from a shared slab, and the garbage collector frees that with the last of them.

const SLAB_BYTES = 2 ** 16;
/** Longer arrays would leave too much of a slab unused. */
const LONGEST = SLAB_BYTES / 32;

let slab = new ArrayBuffer(0);
let used = 0;

/** An array of zeros. It may share its buffer with others. */
export function numbers(length: number): Float64Array {
  if (length > LONGEST) return new Float64Array(length);
  if (used + 8 * length > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  used += 8 * length;
  return new Float64Array(slab, used - 8 * length, length);
}

/** The same with the given contents. */
export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = numbers(values.length);
  copy.set(values);
  return copy;
}

/** The same with a function of each entry of another array. */
export function mapped(values: Float64Array, map: (value: number) => number): Float64Array {
  const result = numbers(values.length);
  for (let at = 0; at < result.length; at++) result[at] = map(values[at]);
  return result;
}
