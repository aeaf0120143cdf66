// How time and peak memory grow with a job's size.
import { readFileSync } from "node:fs";
import { medianBy, run, sweep } from "./command.js";

const FIT = [
  ...JSON.parse(readFileSync("test/workbooks/samples/fit.fluxbook.json", "utf8")).cells,
  { name: "last", kind: "formula", formula: "fitted" },
];

function chain(length) {
  const link = (_, k) => ({
    name: k === length - 1 ? "last" : `x${k + 1}`,
    kind: "formula",
    formula: `x${k} + 1 MHz`,
  });
  return [{ name: "x0", kind: "parameter", value: "1 GHz" }, ...Array.from({ length }, link)];
}

/** A transmon at the head of a chain of lossy resonators. */
function network(nodes) {
  const element = (type, name, a, b, value) => ({ name, type, nodes: [String(a), String(b)], value });
  const elements = Array.from({ length: nodes }, (_, k) => k + 1).flatMap((node) => [
    element("capacitor", `C${node}`, node, 0, "400 fF"),
    element(node === 1 ? "junction" : "inductor", `L${node}`, node, 0, `${2 + node / nodes} nH`),
    element("resistor", `R${node}`, node, 0, "1 MΩ"),
    ...(node > 1 ? [element("capacitor", `Cc${node}`, node - 1, node, "5 fF")] : []),
  ]);
  return [
    { name: "c", kind: "circuit", elements },
    { name: "last", kind: "formula", formula: "modeKerr(c)[0][0]" },
  ];
}

const typical = (cells) => medianBy("seconds", () => run(cells));
const sizes = (name, make, list) => list.map((size) => [`${name}: ${size}`, typical(make(size))]);
console.table(
  Object.fromEntries([
    ["start-up alone", typical(chain(1))],
    ...sizes("fluxonium sweep, points", (points) => sweep("fluxonium", points), [201, 2010, 20_100]),
    ...sizes("chain of formulas, cells", chain, [1000, 10_000]),
    ...sizes("lossy network, nodes", network, [20, 200]),
    ["five-parameter fit", typical(FIT)],
  ]),
);
