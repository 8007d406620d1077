import { sum } from "../vectors.ts";
import type { RandomStream } from "./stream.ts";

/** Aliases are used when more than this many classes each have over a tenth of the mean weight. */
const ALIASES_BEYOND = 200;

function normalise(weights: ArrayLike<number>): Float64Array {
  const total = sum(weights);
  return Float64Array.from(weights, (weight) => weight / total);
}

/** The classes from the heaviest down. It is a heap sort because that leaves ties in R's order. */
function heaviestFirst(p: Float64Array): Int32Array {
  const order = new Int32Array(p.length).map((_, i) => i);
  const sink = (item: number, from: number, end: number) => {
    let hole = from;
    for (let child = 2 * hole + 1; child < end; hole = child, child = 2 * hole + 1) {
      if (child + 1 < end && p[order[child + 1]] < p[order[child]]) child++;
      if (p[item] <= p[order[child]]) break;
      order[hole] = order[child];
    }
    order[hole] = item;
  };
  for (let i = (p.length >> 1) - 1; i >= 0; i--) sink(order[i], i, p.length);
  for (let end = p.length - 1; end > 0; end--) {
    const item = order[end];
    order[end] = order[0];
    sink(item, 0, end);
  }
  return order;
}

/** Walker's (1977) aliases: each of n equal cells holds a class, topped up from one heavy class. */
function aliasSampler(p: Float64Array): (random: RandomStream) => number {
  const n = p.length;
  const fill = p.map((share) => share * n);
  const classes = new Int32Array(n).map((_, i) => i);
  const light = classes.filter((i) => fill[i] < 1);
  // A donor that falls under 1 joins the light classes, by the border moving past it.
  const queue = Int32Array.from([...light, ...classes.filter((i) => fill[i] >= 1).reverse()]);
  const alias = classes;
  for (let next = 0, border = light.length; next < border && border < n; next++) {
    const donor = (alias[queue[next]] = queue[border]);
    fill[donor] += fill[queue[next]] - 1;
    if (fill[donor] < 1) border++;
  }
  return (random) => {
    const cell = random.integer(n);
    return random.uniform() < fill[cell] ? cell : alias[cell];
  };
}

/**
 * Draws a class, counted from 0, in proportion to its weight, as R's `sample` does. The weights are
 * not negative, and some are positive. O(n log n) to prepare, and O(log n) a draw.
 */
export function weightedSampler(weights: ArrayLike<number>): (random: RandomStream) => number {
  const p = normalise(weights);
  if (p.filter((share) => share * p.length > 0.1).length > ALIASES_BEYOND) return aliasSampler(p);
  const order = heaviestFirst(p).filter((i) => p[i] > 0);
  let total = 0;
  const cumulative = Float64Array.from(order, (i) => (total += p[i]));
  return (random) => {
    const u = random.uniform();
    let low = 0;
    for (let high = order.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (u <= cumulative[middle]) high = middle;
      else low = middle + 1;
    }
    return order[low];
  };
}

/**
 * Draws `size` different classes, each in proportion to its weight among those left. The weights
 * sit at the leaves of a tree of sums, so a draw takes O(log n) and nothing is ever subtracted.
 */
export function drawWeightedDistinct(
  random: RandomStream,
  weights: ArrayLike<number>,
  size: number,
): Int32Array {
  const p = normalise(weights);
  const order = heaviestFirst(p);
  const leaves = 2 ** Math.ceil(Math.log2(p.length));
  const tree = new Float64Array(2 * leaves);
  order.forEach((item, rank) => (tree[leaves + rank] = p[item]));
  const refresh = (node: number) => (tree[node] = tree[2 * node] + tree[2 * node + 1]);
  for (let node = leaves - 1; node > 0; node--) refresh(node);
  return new Int32Array(size).map(() => {
    let node = 1;
    for (let u = tree[1] * random.uniform(); node < leaves;) {
      node *= 2;
      if (tree[node] === 0 || (u > tree[node] && tree[node + 1] > 0)) u -= tree[node++];
    }
    tree[node] = 0;
    for (let above = node >> 1; above > 0; above >>= 1) refresh(above);
    return order[node - leaves];
  });
}
