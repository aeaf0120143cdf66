// Prints the GFLOP/s of the matrix product by size as JSON, for both SIMD kernels and their plain twin.
// Run it with: npx tsx test/bench/kernels.ts [--peers], which adds NumPy's.
import { allowFusedKernels } from "../../cells/workers/node-flags.ts";
import { plainKernels } from "../../engine/linalg/kernels/dense-plain.ts";
import { base64, fusedBase64 } from "../../engine/linalg/kernels/generated/dense.ts";
import { instantiate } from "../../engine/linalg/kernels/instantiate.ts";
import { runPython } from "./peers.js";

const SIZES = [32, 120, 440];
const SECONDS = 0.5;

/** The best rate of many runs, which is the one least disturbed by other work. */
function rateOf(kernels, n) {
  new Float64Array(kernels.memory.buffer, 0, 2 * n * n).fill(0.5);
  const repeats = Math.ceil(1e6 / n ** 3);
  let best = Infinity;
  for (const began = performance.now(); performance.now() - began < 1000 * SECONDS;) {
    const start = performance.now();
    for (let run = 0; run < repeats; run++) kernels.product(n, n, n, 0, 8 * n * n, 16 * n * n, 1, false, 1);
    best = Math.min(best, (performance.now() - start) / repeats);
  }
  return Number(((2e-6 * n ** 3) / best).toPrecision(3));
}

const bytes = 32 * Math.max(...SIZES) ** 2;
const ratesOf = (kernels) => Object.fromEntries(SIZES.map((n) => [n, rateOf(kernels, n)]));
const numpy = process.argv.includes("--peers")
  ? runPython("scqubits", ["test/bench/peers/product.py", ...SIZES.map(String)])
  : undefined;
allowFusedKernels();
const [fused, simd] = [fusedBase64, base64].map((module) => ratesOf(instantiate(module, bytes)));
console.log(JSON.stringify({ fused, simd, plain: ratesOf(plainKernels(bytes)), numpy }));
