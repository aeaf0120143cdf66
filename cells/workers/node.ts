import { Worker } from "node:worker_threads";
import { allowFusedKernels, collectLessOften } from "./node-flags.ts";
import { Pool } from "./pool.ts";

/** A pool of worker threads that run the built `node-worker.ts` at this address. */
export function nodePool(script: URL, size: number): Pool {
  allowFusedKernels();
  collectLessOften();
  return new Pool(
    (receive, crash) => {
      const worker = new Worker(script).on("message", receive).on("error", crash).on("exit", crash);
      return { send: (request) => worker.postMessage(request), terminate: () => void worker.terminate() };
    },
    size,
    { previews: false },
  );
}
