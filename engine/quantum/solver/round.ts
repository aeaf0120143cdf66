import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { squaredNorm } from "../../linalg/orthonormal.ts";
import { overlaps } from "../../linalg/product.ts";
import { withScratch } from "../../linalg/scratch.ts";
import { solveCore, type Start } from "./core.ts";
import { forecast, isWorn, measurement, type Measurement } from "./forecast.ts";
import { ranksOf, type Frame } from "./frame.ts";
import { densitiesOf, leakOf, leaksOf } from "./leak.ts";
import { aim, rounding, type Problem } from "./problem.ts";

/** The levels in one frame, and how far they can be trusted. Errors are in GHz. */
export interface Round {
  frame: Frame;
  energies: Float64Array;
  cores: Matrix;
  /** Whether the start was good enough as it was. */
  predicted: boolean;
  /** The last leaks that were measured: those of these levels, or of an earlier point nearby. */
  measured: Measurement;
  /** Whether the orbitals and bases are good enough. */
  roomy: boolean;
  /** The error from the orbitals and bases. */
  leaked: number;
  /** The error aimed for. */
  target: number;
  error: number;
}

/** The error of a level beyond those asked for may be this share of its distance from the last wanted one. */
const GUARD_ERROR = 1e-2;
/** The share of the target that goes to the iteration. The frame has the rest. */
const ITERATION_SHARE = 0.25;
/** Along a sweep it may have up to this share, less what the last leak would take if it grew by this factor. */
const PREDICTION_SHARE = 0.8;
const LEAK_GROWTH = 3;
/** A frame that is revised aims for this share, so that it serves for the next points too. */
export const FRAME_SHARE = 0.35;
/** Leaks are measured again once a level has moved this share of its weight. */
const MOVED = 0.01;

/** Solves in a frame. While that is still poor, the levels need be no better than `rough`. */
export function solveIn(
  problem: Problem,
  frame: Frame,
  count: number,
  start: Start,
  rough = 0,
  old?: Measurement,
): Round {
  const { levels } = problem;
  const targetFor = (energies: Float64Array) => Math.max(aim(problem, energies), rounding(frame.scale));
  const allowance = (energies: Float64Array, k: number, target: number) =>
    Math.max(target, k < levels ? 0 : GUARD_ERROR * (energies[k] - energies[levels - 1]));
  const spent = old ? leakOf(old.leaks) : Infinity;
  const tolerance = (energies: Float64Array, k: number) => {
    const target = targetFor(energies);
    const share = Math.max(ITERATION_SHARE, PREDICTION_SHARE - (LEAK_GROWTH * spent) / target);
    return share * allowance(energies, k, Math.max(target, rough));
  };
  const {
    values: energies,
    vectors: cores,
    errors,
    predicted,
  } = solveCore(problem, frame, count, start, tolerance);
  const target = targetFor(energies);
  const unsettled = errors.subarray(0, levels).reduce((a, b) => Math.max(a, b));
  const importance = energies.map((_, k) => target / allowance(energies, k, target));
  const densities = densitiesOf(cores, ranksOf(frame), importance);
  const found = { frame, energies, cores, predicted, target };
  if (old && isNearby(old, frame, cores, levels)) {
    const leaked = forecast(old, frame, densities);
    if (leaked <= Math.min((1 - ITERATION_SHARE) * target, target - unsettled))
      return { ...found, measured: old, roomy: true, leaked, error: leaked + unsettled };
  }
  const leaks = withScratch(() => leaksOf(problem, frame, energies, cores, importance, densities));
  const leaked = leakOf(leaks);
  const measured = measurement(frame, cores, leaks, old);
  return {
    ...found,
    measured,
    roomy: leaked <= (1 - ITERATION_SHARE) * target,
    leaked,
    error: leaked + unsettled,
  };
}

/** Whether the bases are the same, and each wanted level lies close to the span of those that were measured. */
function isNearby(old: Measurement, frame: Frame, cores: Matrix, levels: number): boolean {
  // Callers make the matrices of finite modes anew, so a forecast could not compare them.
  if (frame.bases.some((basis, mode) => basis !== old.frame.bases[mode] || basis.type === "finite"))
    return false;
  if (isWorn(old)) return false;
  const shares = overlaps(rowRange(cores, 0, levels), rowRange(old.cores, 0, levels));
  for (let k = 0; k < levels; k++) if (squaredNorm(shares, k) < 1 - MOVED) return false;
  return true;
}
