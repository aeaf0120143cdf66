import { allowFusedKernels } from "../cells/workers/node-flags.ts";

// The page and the command line use the fused kernels, so the tests do too.
allowFusedKernels();
