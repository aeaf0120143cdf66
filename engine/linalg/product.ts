import { zeros, type Matrix } from "./matrix.ts";
import { runKernel, scratch } from "./scratch.ts";

/** A matrix with arbitrary contents in the kernels' memory. Call it inside `withScratch`. */
export function scratchMatrix(rows: number, columns: number, complex = false): Matrix {
  return { rows, columns, re: scratch(rows * columns), im: complex ? scratch(rows * columns) : undefined };
}

/** The same, filled with zeros. */
export function scratchZeros(rows: number, columns: number, complex = false): Matrix {
  const matrix = scratchMatrix(rows, columns, complex);
  matrix.re.fill(0);
  matrix.im?.fill(0);
  return matrix;
}

/** Copies a matrix to the start of another with as many columns, and returns that one. */
export function copyInto(target: Matrix, source: Matrix): Matrix {
  target.re.set(source.re);
  if (source.im) target.im!.set(source.im);
  else target.im?.fill(0, 0, source.re.length);
  return target;
}

/** y += αx. */
export function accumulate(y: Float64Array, alpha: number, x: Float64Array): void {
  runKernel(x, y, y, true, (kernels, from, _, to) => kernels.accumulate(x.length, alpha, from, to));
}

/** The entries of x that are not zero, in the form that `scatter` takes. */
export function sparseEntries(x: Float64Array): Float64Array {
  const entries = new Float64Array(2 * x.length);
  const places = new Int32Array(entries.buffer);
  let count = 0;
  for (let at = 0; at < x.length; at++) {
    if (x[at] === 0) continue;
    places[4 * count] = at;
    entries[2 * count++ + 1] = x[at];
  }
  return entries.slice(0, 2 * count);
}

/** y += αx, for the sparse entries of x. */
export function scatter(y: Float64Array, alpha: number, entries: Float64Array): void {
  runKernel(entries, y, y, true, (kernels, from, _, to) =>
    kernels.scatter(entries.length / 2, alpha, from, to),
  );
}

/** Writes an array of shape [first, second, inner] as one of shape [second, first, inner]. */
export function swapAxes(
  target: Float64Array,
  source: Float64Array,
  first: number,
  second: number,
  inner: number,
): void {
  runKernel(source, source, target, false, (kernels, from, _, to) =>
    kernels.swapAxes(first, second, inner, from, to),
  );
}

/** Writes the transposes of matrices that lie one after another. */
export function transposeEach(
  target: Float64Array,
  source: Float64Array,
  rows: number,
  columns: number,
): void {
  runKernel(source, source, target, false, (kernels, from, _, to) => {
    for (let at = 0; at < 8 * source.length; at += 8 * rows * columns)
      kernels.swapAxes(rows, columns, 1, from + at, to + at);
  });
}

/** C = αAB, plus C if `keep`, for real A (m × k). B may be several k × n matrices in a row; C then is too. */
export function realProduct(
  c: Float64Array,
  a: Float64Array,
  b: Float64Array,
  m: number,
  n: number,
  k: number,
  alpha = 1,
  keep = false,
): void {
  if (c.length === 0) return;
  const batches = c.length / (m * n);
  runKernel(a, b, c, keep, (kernels, A, B, C) => kernels.product(m, n, k, A, B, C, alpha, keep, batches));
}

type RealProduct = (c: Float64Array, a: Float64Array, b: Float64Array, alpha: number, keep: boolean) => void;

/** A complex product from up to four real ones. `sign` is −1 to conjugate the left factor. */
export function byParts(
  c: Matrix,
  a: Matrix,
  b: Matrix,
  sign: number,
  alpha: number,
  keep: boolean,
  real: RealProduct,
): Matrix {
  real(c.re, a.re, b.re, alpha, keep);
  if (a.im && b.im) real(c.re, a.im, b.im, -sign * alpha, true);
  if (b.im) real(c.im!, a.re, b.im, alpha, keep);
  if (a.im) real(c.im!, a.im, b.re, sign * alpha, keep || b.im !== undefined);
  if (!a.im && !b.im && !keep) c.im?.fill(0);
  return c;
}

/** C = αAB, plus C if `keep`. */
export function multiplyInto(c: Matrix, a: Matrix, b: Matrix, alpha = 1, keep = false): Matrix {
  return byParts(c, a, b, 1, alpha, keep, (C, A, B, factor, add) =>
    realProduct(C, A, B, a.rows, b.columns, a.columns, factor, add),
  );
}

/** The product AB of real or complex matrices. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  if (a.columns !== b.rows)
    throw new Error(`a matrix of ${a.columns} columns cannot multiply one of ${b.rows} rows`);
  return multiplyInto(zeros(a.rows, b.columns, Boolean(a.im ?? b.im)), a, b);
}

/** C = αABᵀ, plus C if `keep`, for real A (m × k) and B (n × k). */
export function realOverlap(
  c: Float64Array,
  a: Float64Array,
  b: Float64Array,
  m: number,
  n: number,
  k: number,
  alpha = 1,
  keep = false,
): void {
  runKernel(a, b, c, keep, (kernels, A, B, C) => kernels.overlap(m, n, k, A, B, C, alpha, keep));
}

function timesTransposed(a: Matrix, b: Matrix, sign: number): Matrix {
  const c = zeros(a.rows, b.rows, Boolean(a.im ?? b.im));
  return byParts(c, a, b, sign, 1, false, (C, A, B, factor, add) =>
    realOverlap(C, A, B, a.rows, b.rows, a.columns, factor, add),
  );
}

/** The table of ⟨row i of A|row j of B⟩. */
export function overlaps(a: Matrix, b: Matrix): Matrix {
  return timesTransposed(a, b, -1);
}

/** The matrix applied to each row of `vectors`, again as rows. */
export function mapRows(matrix: Matrix, vectors: Matrix): Matrix {
  return timesTransposed(vectors, matrix, 1);
}
