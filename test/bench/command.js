// Times whole runs of `fluxbook run`, each for the cell called "last".
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";

const FILE = ".cache/bench/command.fluxbook.json";

/** Makes the command print its peak memory as it ends. */
const REPORT = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

const RUNS = 3;

export function sweep(model, points) {
  const vary = [{ what: "q.flux", from: "0", to: "1", points }];
  return [
    { name: "q", kind: "qubit", model },
    { name: "sweep", kind: "sweep", vary, record: { levels: "spectrum(q, 6)" } },
    { name: "last", kind: "formula", formula: "length(sweep)" },
  ];
}

export function run(cells, workers = 1) {
  mkdirSync(".cache/bench", { recursive: true });
  writeFileSync(FILE, JSON.stringify({ fluxbook: 1, cells }));
  const command = ["dist/node/fluxbook.js", "run", FILE, "--cell", "last", "--workers", String(workers)];
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT, ...command], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  const seconds = Number(((performance.now() - began) / 1000).toPrecision(3));
  return { seconds, MB: Math.round(Number(stderr.trim().split("\n").at(-1)) / 1024) };
}

/** Of a few measurements, the one that has the median of this figure. */
export function medianBy(figure, measure) {
  return Array.from({ length: RUNS }, measure).toSorted((a, b) => a[figure] - b[figure])[RUNS >> 1];
}
