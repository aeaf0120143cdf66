import type { Adjacency } from "./adjacency.ts";

/** A tree of groups of unknowns, children before parents, in which no edge joins two branches. */
export interface Dissection {
  /** The unknowns in the order of elimination. */
  order: Int32Array;
  /** Group g is order[start[g]] up to order[start[g + 1]]. */
  start: number[];
  /** Two for each group; −1 where there is none. */
  children: number[];
}

/** Below this many unknowns, a dense block costs less than the bookkeeping of another cut. */
const LEAF = 16;

/** Cuts are tried along both diagonals and both axes. Each has one bit in a mask. */
const CUTS = 4;
const EVERY_CUT = 2 ** CUTS - 1;

/** Nested dissection (George 1973) by straight cuts through the centre of mass of unknowns placed at (x, y). */
export function dissect(graph: Adjacency, x: Float64Array, y: Float64Array): Dissection {
  const size = x.length;
  const order = new Int32Array(size);
  for (let v = 0; v < size; v++) order[v] = v;
  const tree: Dissection = { order, start: [0], children: [] };
  const [side, border, live] = [0, 0, EVERY_CUT].map((mask) => new Uint8Array(size).fill(mask));
  const [above, bordering] = [new Int32Array(CUTS), new Int32Array(2 * CUTS)];
  split({ graph, x, y, tree, side, border, live, above, bordering }, 0, size);
  return tree;
}

/** A dissection under way. */
interface Cutting {
  graph: Adjacency;
  x: Float64Array;
  y: Float64Array;
  tree: Dissection;
  /** For each unknown, a mask of the cuts: those that it lies above, those that it borders, and all unless it is in a separator. */
  side: Uint8Array;
  border: Uint8Array;
  live: Uint8Array;
  /** For each cut, how many unknowns lie above it, and how many border it on either side. */
  above: Int32Array;
  bordering: Int32Array;
}

function markSides(
  { x, y, tree: { order }, side, above, bordering }: Cutting,
  low: number,
  high: number,
): void {
  let meanX = 0;
  let meanY = 0;
  for (let p = low; p < high; p++) {
    meanX += x[order[p]];
    meanY += y[order[p]];
  }
  meanX /= high - low;
  meanY /= high - low;
  for (let cut = 0; cut < CUTS; cut++) above[cut] = bordering[2 * cut] = bordering[2 * cut + 1] = 0;
  for (let p = low; p < high; p++) {
    const v = order[p];
    const dx = x[v] - meanX;
    const dy = y[v] - meanY;
    const mask = +(dx + dy > 0) | (+(dx - dy > 0) << 1) | (+(dx > 0) << 2) | (+(dy > 0) << 3);
    side[v] = mask;
    above[0] += mask & 1;
    above[1] += (mask >> 1) & 1;
    above[2] += (mask >> 2) & 1;
    above[3] += mask >> 3;
  }
}

function markBorders(
  { graph, tree: { order }, side, border, live, bordering }: Cutting,
  low: number,
  high: number,
): void {
  const { start, neighbour } = graph;
  for (let p = low; p < high; p++) {
    const v = order[p];
    const own = side[v];
    let crossed = 0;
    for (let k = start[v]; k < start[v + 1]; k++) crossed |= (own ^ side[neighbour[k]]) & live[neighbour[k]];
    border[v] = crossed;
    if (crossed === 0) continue;
    for (let cut = 0; cut < CUTS; cut++) bordering[2 * cut + ((own >> cut) & 1)] += (crossed >> cut) & 1;
  }
}

/** 2·cut + the side whose border makes the smallest separator for the balance it gives, or −1. */
function bestCut({ above, bordering }: Cutting, count: number): number {
  let best = -1;
  let least = Infinity;
  for (let choice = 0; choice < 2 * CUTS; choice++) {
    const own = choice & 1 ? above[choice >> 1] : count - above[choice >> 1];
    if (own === 0 || own === count) continue;
    const cost = bordering[choice] / ((own - bordering[choice] + 1) * (count - own + 1));
    if (cost < least) {
      least = cost;
      best = choice;
    }
  }
  return best;
}

function addGroup(tree: Dissection, end: number, first: number, second: number): number {
  tree.children.push(first, second);
  return tree.start.push(end) - 2;
}

function split(cutting: Cutting, low: number, high: number): number {
  const { tree, side, border, live } = cutting;
  const { order } = tree;
  if (low === high) return -1;
  if (high - low <= LEAF) return addGroup(tree, high, -1, -1);
  markSides(cutting, low, high);
  markBorders(cutting, low, high);
  const choice = bestCut(cutting, high - low);
  if (choice < 0) return addGroup(tree, high, -1, -1);
  // Three-way partition in place: the far side, the near side, then the separator.
  const cut = choice >> 1;
  let near = low;
  let separator = high;
  for (let p = low; p < separator;) {
    const v = order[p];
    if (((side[v] >> cut) & 1) !== (choice & 1)) {
      order[p++] = order[near];
      order[near++] = v;
    } else if ((border[v] >> cut) & 1) {
      order[p] = order[--separator];
      order[separator] = v;
      live[v] = 0;
    } else p++;
  }
  return addGroup(tree, high, split(cutting, low, near), split(cutting, near, separator));
}
