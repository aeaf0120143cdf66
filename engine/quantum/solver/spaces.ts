// Where to search for a level that a frame has missed.
import { rowRange, type Matrix } from "../../linalg/matrix.ts";
import { mapRows, multiply } from "../../linalg/product.ts";
import { pullOf } from "./bilinear.ts";
import { ranksOf, type Frame } from "./frame.ts";
import type { Leak } from "./leak.ts";
import { depthOf } from "./own.ts";
import type { Problem } from "./problem.ts";
import type { Round } from "./round.ts";
import { seeds } from "./seeds.ts";
import { volume } from "./tensor.ts";

/** The most product states that the modes' own states may bring to the search. */
const BUDGET = 40000;
/** The search space would put the known levels too high by no more than this share of their spread, and others likewise. */
const BIAS = 0.02;
/** A mode is held in its lowest state if that costs a well less than this share of the guards' lead over the wanted levels. */
const HELD = 0.25;

export interface Space {
  /** The orbitals of each mode. */
  spans: Matrix[];
  /** How much too high the modes that are held may put a level, in GHz. */
  bias: number;
}

/** One space, or two smaller ones that hold the lowest unknown level between them. */
export function searchSpaces(problem: Problem, { frame, energies, measured }: Round): Space[] {
  const top = energies[energies.length - 1];
  const spread = top - energies[0];
  const welled = frame.own.map(({ profile }) => profile.wavenumber > 0 && profile.shared > 0);
  const harmonic = frame.own.map(
    ({ profile }, mode) => frame.bases[mode].type === "extended" && profile.wavenumber === 0,
  );
  const gains = frame.own.map((_, mode) => pullOf(problem, mode, spread));
  const beyond = frame.own.map((own, mode) => {
    const used = depthUsed(frame, mode, measured.leaks[mode], BIAS * spread);
    // A level in an outer well goes as deep as the known ones, on top of the window. Without wells the larger of the two will do.
    return welled[mode] ? Math.max(depthOf(own), used) : Math.max(0, used - spread);
  });
  const depths = beyond.map((depth, mode) => depth + gains[mode]);
  const whole = seeds(
    frame,
    depths.map(() => spread),
    depths,
    BUDGET,
  );

  // The lowest level of an unknown well leaves the harmonic modes at rest, and their ladders above a known well need no other.
  const allowed = (HELD * (top - energies[problem.levels - 1])) / harmonic.filter(Boolean).length;
  const held = harmonic.map((is, mode) => is && beyond[mode] === 0 && gains[mode] < allowed);
  const wells = seeds(
    frame,
    harmonic.map((is) => (is ? 0 : spread)),
    depths,
    BUDGET,
  ).map((span, mode) => (held[mode] ? rowRange(span, 0, 1) : span));
  const ladders = whole.map((span, mode) => (harmonic[mode] ? span : frame.orbitals[mode]));
  const size = (orbitals: Matrix[]): number => volume(ranksOf({ orbitals }));
  if (size(wells) + size(ladders) >= size(whole)) return [{ spans: whole, bias: 0 }];
  return [
    { spans: wells, bias: gains.reduce((sum, gain, mode) => sum + (held[mode] ? gain : 0), 0) },
    { spans: ladders, bias: 0 },
  ];
}

/** How far up its own states the known levels take a mode, in GHz, leaving out states that hold less than `negligible` of energy. */
function depthUsed(
  { own, orbitals }: Frame,
  mode: number,
  { density, costs }: Leak,
  negligible: number,
): number {
  const amplitudes = mapRows(own[mode].vectors, orbitals[mode]);
  const weighted = multiply(density, amplitudes).re;
  const { rows, columns, re } = amplitudes;
  let levels = 0;
  for (let i = 0; i < rows; i++) levels += density.re[i * rows + i];
  let state = columns - 1;
  for (let lost = 0; state > 0; state--) {
    for (let i = 0; i < rows; i++)
      lost += (costs[state] * re[i * columns + state] * weighted[i * columns + state]) / levels;
    if (lost > negligible) break;
  }
  return costs[state] - costs[0];
}
