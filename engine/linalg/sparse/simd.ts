import { base64 } from "../kernels/generated/sparse.ts";
import { instantiate } from "../kernels/instantiate.ts";
import { FRONT, type Elimination } from "./elimination.ts";
import type { Kernels } from "./plain.ts";

interface Exports extends Pick<Kernels, "assemble" | "factor" | "countNegative" | "solve"> {
  bind(size: number, entryCount: number, frontCount: number, ...addresses: number[]): void;
}

const CACHE_LINE = 64;

/**
 * The WebAssembly kernels, or undefined where they cannot run. Each call makes an instance with a memory of its own,
 * which the garbage collector frees with its owner.
 */
export function simdKernels(plan: Elimination): Kernels | undefined {
  const size = plan.order.length;
  const entryCount = plan.entrySlots.length;
  const tables = [plan.order, plan.fronts, plan.later, plan.inParent, plan.diagonalSlots, plan.entrySlots];
  const doubles = [size, entryCount, size, size, size, 4 * plan.tallest, plan.panelLength, plan.blockLength];
  let end = 0;
  const addresses = [...tables.map((table) => table.byteLength), ...doubles.map((count) => 8 * count)].map(
    (bytes) => {
      const address = end;
      end += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
      return address;
    },
  );
  const wasm = instantiate<Exports>(base64, end);
  if (!wasm) return undefined;
  const { buffer } = wasm.memory;
  tables.forEach((table, k) => new Int32Array(buffer, addresses[k]).set(table));
  wasm.bind(size, entryCount, plan.fronts.length / FRONT, ...addresses);
  const [diagonal, entries, pivots, vector] = doubles.map(
    (count, k) => new Float64Array(buffer, addresses[tables.length + k], count),
  );
  const { assemble, factor, countNegative, solve } = wasm;
  return { diagonal, entries, pivots, vector, assemble, factor, countNegative, solve };
}
