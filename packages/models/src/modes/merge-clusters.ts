import type { Matrix } from "@gyrestat/core";
import { indexOfMin } from "@gyrestat/core/internal";
import { disjointSets } from "../geometry/boruvka.ts";
import { squaredDistance } from "../geometry/point-set.ts";

/**
 * While some cluster is under `minSize`, joins the smallest to the one with the nearest mode. A union
 * stands at the higher of its two modes. Gives, for each cluster, the one whose mode it ends under.
 * O(k²) time and O(k) memory for k clusters.
 */
export function mergeSmallClusters(
  modes: Matrix,
  heights: readonly number[],
  sizes: readonly number[],
  minSize: number,
): number[] {
  const count = modes.rows;
  const sets = disjointSets(count);
  const leaderOfSet = Array.from({ length: count }, (_, c) => c);
  // Infinite once a cluster has been absorbed.
  const live = Float64Array.from(sizes);
  for (let left = count; left > 1; left--) {
    const small = indexOfMin(live);
    if (live[small] >= minSize) break;
    const nearest = indexOfMin(
      live.map((size, c) =>
        c === small || size === Infinity ? Infinity : squaredDistance(modes, small, modes, c),
      ),
    );
    const [high, low] = heights[small] > heights[nearest] ? [small, nearest] : [nearest, small];
    live[high] += live[low];
    live[low] = Infinity;
    sets.join(high, low);
    leaderOfSet[sets.find(high)] = high;
  }
  return leaderOfSet.map((_, c) => leaderOfSet[sets.find(c)]);
}
