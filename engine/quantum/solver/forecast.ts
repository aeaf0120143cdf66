// Along a sweep, a leak that was measured nearby bounds the present one at a small part of the cost. Its square root is
// the norm of a residual, so the old residual and that of each changed product add up to a bound on the new.
import { square, type Matrix } from "../../linalg/matrix.ts";
import { mapRows, multiplyInto, overlaps } from "../../linalg/product.ts";
import { difference, type Product } from "./expansion.ts";
import type { Frame } from "./frame.ts";
import { divideByRoots, dot, meanOf, SAFETY, tailOf, type Leak } from "./leak.ts";

/** The leaks of some levels in a frame. */
export interface Measurement {
  frame: Frame;
  cores: Matrix;
  leaks: Leak[];
  escapes: Escapes[];
  /** What `residual` gives for these very levels, once a forecast has needed it. */
  reference?: number;
}

/** For each matrix f of a mode: between the orbitals, f†f, and the part of it that passes outside them, over its cost. */
interface Escapes {
  costs: Float64Array;
  known: Map<Float64Array, { whole: Float64Array; outside: Float64Array }>;
}

/** A sweep may make new matrices at every point, so a mode's escapes start afresh beyond this many. */
const KEPT_ESCAPES = 32;
/** They also do once the least cost of a state has changed by more than this share. */
const SAME_COST = 0.1;

/** A new measurement. It takes over what an older one knows of the same orbitals. */
export function measurement(frame: Frame, cores: Matrix, leaks: Leak[], old?: Measurement): Measurement {
  const escapes = leaks.map(({ costs }, mode): Escapes => {
    const same =
      old?.frame.orbitals[mode] === frame.orbitals[mode] && old.frame.own[mode] === frame.own[mode];
    const kept = same ? old.escapes[mode] : undefined;
    return kept && kept.known.size <= KEPT_ESCAPES && Math.abs(kept.costs[0] / costs[0] - 1) <= SAME_COST
      ? kept
      : { costs, known: new Map() };
  });
  return { frame, cores, leaks, escapes };
}

/** Whether forecasts have met so many matrices that it is time to measure again. */
export function isWorn({ escapes }: Measurement): boolean {
  return escapes.some(({ known }) => known.size > KEPT_ESCAPES);
}

/** The old residual holds cancellations that a forecast cannot follow, so its share is taken this much larger. */
const RESERVE = 1.5;

/** A cautious estimate of the whole leak, in GHz, of levels with the given densities in the same orbitals. */
export function forecast(old: Measurement, frame: Frame, densities: Matrix[]): number {
  old.reference ??= residual(
    old,
    old.frame.products,
    old.leaks.map(({ density }) => density),
  );
  const growth = residual(old, old.frame.products, densities) / old.reference;
  const leaked = old.leaks.reduce((sum, { error }) => sum + error, 0);
  const carried = Math.sqrt(RESERVE * leaked) * (growth > 1 ? growth : 1);
  const tails = old.leaks.map(({ tail, costs }, mode) =>
    tail > 0 ? tailOf(frame, mode, densities[mode], costs[0]) : 0,
  );
  const added = residual(old, difference(frame.terms, old.frame.terms), densities);
  return tails.reduce((sum, tail) => sum + tail, (carried + added) ** 2);
}

/** The sum of the square roots of the leaks that the products would have one by one. */
function residual(old: Measurement, products: readonly Product[], densities: Matrix[]): number {
  let total = 0;
  for (const { re, im, factors } of products) {
    let [leak, size] = [0, 1];
    factors.forEach((matrix, mode) => {
      if (!matrix) return;
      const { whole, outside } = escapeOf(old, mode, matrix);
      const mean = meanOf(whole, densities[mode]);
      leak = leak * mean + size * Math.abs(dot(outside, densities[mode].re));
      size *= mean;
    });
    total += Math.hypot(re, im) * Math.sqrt(SAFETY * leak);
  }
  return total;
}

function escapeOf({ frame, escapes }: Measurement, mode: number, matrix: Float64Array) {
  let known = escapes[mode].known.get(matrix);
  if (known) return known;
  const orbitals = frame.orbitals[mode];
  const images = mapRows(square(matrix), orbitals);
  const whole = overlaps(images, images).re;
  multiplyInto(images, overlaps(images, orbitals), orbitals, -1, true);
  const rows = mapRows(frame.own[mode].vectors, images);
  divideByRoots(rows.re, escapes[mode].costs);
  const outside = overlaps(rows, rows).re;
  escapes[mode].known.set(matrix, (known = { whole, outside }));
  return known;
}
