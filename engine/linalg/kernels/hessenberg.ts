import { base64 } from "./generated/hessenberg.ts";
import { instantiate } from "./instantiate.ts";

/** The inner loops of the nonsymmetric eigensolver, with the memory that their positions refer to. */
export interface HessenbergKernels {
  numbers: Float64Array;
  /** target += factor·source, on `count` numbers. */
  addMultiple(count: number, target: number, factor: number, source: number): void;
  /** The scalar product of two runs of `count` numbers. */
  product(count: number, first: number, second: number): number;
  /** Applies 1 − weight·vvᵀ, with v = (1, v1, v2), to `count` triples `step` apart, at offsets 0, `next` and `far`. */
  reflect(
    start: number,
    count: number,
    step: number,
    next: number,
    far: number,
    weight: number,
    v1: number,
    v2: number,
  ): void;
  /**
   * For `count` pairs (x, w) of complex numbers and a real column h, with c = a + ib:
   * x ← x − (p + iq)(c*w + s·h) and w ← c·h − s·w.
   */
  eliminate(
    count: number,
    column: number,
    pairs: number,
    a: number,
    b: number,
    s: number,
    p: number,
    q: number,
  ): void;
}

/** The SIMD kernels on a memory of this many numbers, or undefined where they cannot run. */
export function simdHessenberg(length: number): HessenbergKernels | undefined {
  const simd = instantiate<Omit<HessenbergKernels, "numbers">>(base64, 8 * length);
  return simd && { ...simd, numbers: new Float64Array(simd.memory.buffer, 0, length) };
}

export class PlainHessenberg implements HessenbergKernels {
  readonly numbers: Float64Array;

  constructor(length: number) {
    this.numbers = new Float64Array(length);
  }

  addMultiple(count: number, target: number, factor: number, source: number): void {
    for (let i = 0; i < count; i++) this.numbers[target + i] += factor * this.numbers[source + i];
  }

  product(count: number, first: number, second: number): number {
    let total = 0;
    for (let i = 0; i < count; i++) total += this.numbers[first + i] * this.numbers[second + i];
    return total;
  }

  reflect(
    start: number,
    count: number,
    step: number,
    next: number,
    far: number,
    weight: number,
    v1: number,
    v2: number,
  ): void {
    const H = this.numbers;
    for (let at = start; at < start + count * step; at += step) {
      const overlap = weight * (H[at] + v1 * H[at + next] + v2 * H[at + far]);
      H[at + far] -= overlap * v2;
      H[at + next] -= overlap * v1;
      H[at] -= overlap;
    }
  }

  eliminate(
    count: number,
    column: number,
    pairs: number,
    a: number,
    b: number,
    s: number,
    p: number,
    q: number,
  ): void {
    const { numbers } = this;
    for (let i = 0, at = pairs; i < count; i++, at += 4) {
      const h = numbers[column + i];
      const u = numbers[at + 2];
      const v = numbers[at + 3];
      const re = a * u + b * v + s * h;
      const im = a * v - b * u;
      numbers[at] -= p * re - q * im;
      numbers[at + 1] -= p * im + q * re;
      numbers[at + 2] = a * h - s * u;
      numbers[at + 3] = b * h - s * v;
    }
  }
}
