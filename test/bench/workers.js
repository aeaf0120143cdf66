// What a second worker gains. The two runs of a pair follow each other, so that a slow spell of the machine meets both.
import { medianBy, run, sweep } from "./command.js";

const SWEEPS = [
  ["fluxonium", 1_000_000],
  ["flux-qubit", 60_000],
  ["zero-pi", 50_000],
  ["flux-qubit", 10_000],
];

function pair(cells) {
  const [one, two] = [1, 2].map((workers) => run(cells, workers).seconds);
  console.error(one, two);
  return { "one worker, s": one, "two workers, s": two, gain: Number((one / two).toFixed(2)) };
}

console.table(
  Object.fromEntries(
    SWEEPS.map(([model, points]) => [
      `${model}, ${points} points`,
      medianBy("gain", () => pair(sweep(model, points))),
    ]),
  ),
);
