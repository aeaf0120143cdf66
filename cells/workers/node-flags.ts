// Switches of the JavaScript engine. They hold for the whole process, so they are for a program to set, never the library.
import { setFlagsFromString } from "node:v8";

const NODE = Number.parseInt(process.versions.node);

/** Lets the kernels fuse multiplies with adds, which makes them half as fast again. Browsers and later versions of Node have that on. */
export function allowFusedKernels(): void {
  if (NODE === 20) setFlagsFromString("--experimental-wasm-relaxed-simd");
}

/**
 * A worker's heap is small beside the typed arrays that pass through it, so V8 would collect it whole several times a
 * second, and compile the solver's closures anew each time. A Node that may not know the switch is left alone.
 */
export function collectLessOften(): void {
  if (NODE <= 24) setFlagsFromString("--heap-growing-percent=400");
}
