import { orderOf } from "@gyrestat/core/internal";
import { ASYMPTOTIC_FROM } from "../correlation/association.ts";
import { normalTails } from "../hypothesis/alternative.ts";
import {
  type Coefficient,
  informativePairs,
  routeWithTies,
  symmetricTails,
} from "./coefficient.ts";

/** The exact law takes n⁴ / 8 steps, and its least probability, 1/n!, underflows soon after this. */
const EXACT_UP_TO = 150;

/** The law of the number of inversions: the sum of independent uniforms on 0, ..., k - 1. */
function inversionLaw(n: number): Float64Array {
  let law = Float64Array.of(1);
  for (let k = 2; k <= n; k++) {
    const next = new Float64Array(law.length + k - 1);
    for (let j = 0; j < law.length; j++) {
      const share = law[j] / k;
      for (let step = 0; step < k; step++) next[j + step] += share;
    }
    law = next;
  }
  return law;
}

/** The rows in ascending order, the level of each from 1, and the number of rows at each level. */
function levelsOf(values: Float64Array) {
  const order = orderOf(values);
  const levels = new Int32Array(order.length);
  const sizes: number[] = [];
  order.forEach((row, i) => {
    if (i === 0 || values[row] !== values[order[i - 1]]) sizes.push(0);
    sizes[sizes.length - 1]++;
    levels[row] = sizes.length;
  });
  return { order, levels, sizes };
}

/** Over the groups of ties, Σ t(t - 1), Σ t(t - 1)(t - 2) and Σ t(t - 1)(2t + 5). */
function tieSums(sizes: readonly number[]) {
  let [pairs, triples, spread] = [0, 0, 0];
  for (const t of sizes) {
    pairs += t * (t - 1);
    triples += t * (t - 1) * (t - 2);
    spread += t * (t - 1) * (2 * t + 5);
  }
  return { pairs, triples, spread };
}

/** Kendall's τ-b in O(n log n): a Fenwick tree counts the earlier rows under each level of y. */
export function kendall(x: Float64Array, y: Float64Array): Coefficient {
  const n = x.length;
  const [a, b] = [x, y].map(levelsOf);
  const [all, inX, inY] = [[n], a.sizes, b.sizes].map(tieSums);
  const scale = Math.sqrt((all.pairs - inX.pairs) * (all.pairs - inY.pairs)) / 2;
  const tree = new Int32Array(b.sizes.length + 1);
  const seen = new Int32Array(tree.length);

  function concordance(order: Int32Array): number {
    tree.fill(0);
    seen.fill(0);
    let score = 0;
    let earlier = 0;
    for (const size of a.sizes) {
      // Rows tied in x are all scored before any of them enters the tree.
      for (let i = earlier; i < earlier + size; i++) {
        const level = b.levels[order[a.order[i]]];
        let below = 0;
        for (let node = level - 1; node > 0; node &= node - 1) below += tree[node];
        score += 2 * below + seen[level] - earlier;
      }
      for (let i = earlier; i < earlier + size; i++) {
        const level = b.levels[order[a.order[i]]];
        seen[level]++;
        for (let node = level; node < tree.length; node += node & -node) tree[node]++;
      }
      earlier += size;
    }
    return score;
  }

  const tied = inX.pairs + inY.pairs > 0;
  const exact = (value: number) =>
    symmetricTails(inversionLaw(n), Math.round(((value + 1) / 2) * scale));
  const variance =
    (all.spread - inX.spread - inY.spread) / 18 +
    (inX.pairs * inY.pairs) / (2 * all.pairs) +
    (inX.triples * inY.triples) / (9 * all.triples);
  const statisticOf = (value: number) => (value * scale) / Math.sqrt(variance);
  const informative = informativePairs(n, a.sizes, b.sizes);
  const untied = n < ASYMPTOTIC_FROM ? "exact" : "asymptotic";
  return {
    name: "Kendall",
    at: (order) => concordance(order) / scale,
    statisticOf,
    asymptotic: (value) => normalTails(statisticOf(value)),
    exact: !tied && n <= EXACT_UP_TO ? exact : undefined,
    preferred: tied ? routeWithTies(n, informative) : untied,
    informative,
  };
}
