import type { Matrix } from "@gyrestat/core";
import {
  checkChoice,
  checkCount,
  checkNumber,
  formatNumber,
  rejectArgument,
} from "@gyrestat/core/internal";
import { type ClusterTree, cutTree } from "./tree.ts";
import { dunnIndexOf, silhouetteOf } from "./validity.ts";

export interface CutOptions {
  /** The number of clusters, or several to choose from. Default: 2 to 10, and fewer than the items. */
  readonly clusters?: number | readonly number[];
  /** What chooses among them. Default `silhouette`. */
  readonly index?: "silhouette" | "dunn";
}

/** How well one number of clusters does. For both indices, larger is better. */
export interface CutScore {
  readonly clusters: number;
  /** The average silhouette width. */
  readonly silhouette: number;
  readonly dunn: number;
}

export interface TreeCut {
  /** The number chosen. */
  readonly clusters: number;
  /** The cluster of each item, from 0. */
  readonly labels: readonly number[];
  readonly index: "silhouette" | "dunn";
  readonly candidates: readonly CutScore[];
}

const MOST_CLUSTERS = 10;
/** Under this average width, clusters are no more than a partition of one cloud tends to give. */
const WEAK_SILHOUETTE = 0.5;

/** Checks how a tree of n items is to be cut, and returns the function that cuts it. */
export function cutChooser(
  n: number,
  options: CutOptions,
): (tree: ClusterTree, distances: Matrix) => TreeCut & { warnings: string[] } {
  const index = checkChoice("index", options.index ?? "silhouette", ["silhouette", "dunn"]);
  const usual = Array.from(
    { length: Math.max(1, Math.min(MOST_CLUSTERS, n - 1) - 1) },
    (_, i) => i + 2,
  );
  const counts = [options.clusters ?? usual]
    .flat()
    .map((count) => checkNumber("clusters", checkCount("clusters", count, 2), { max: n }))
    .sort((a, b) => a - b);
  if (counts.length === 0) rejectArgument("clusters", "one or more numbers", "empty");

  return (tree, distances) => {
    const candidates = counts.map((clusters) => {
      const labels = cutTree(tree, { clusters });
      const silhouette = silhouetteOf(distances, labels).mean;
      return { clusters, silhouette, dunn: dunnIndexOf(distances, labels) };
    });
    const bestBy = (key: typeof index) => candidates.reduce((a, b) => (b[key] > a[key] ? b : a));
    const { clusters, silhouette } = bestBy(index);
    const warnings: string[] = [];
    if (bestBy("silhouette") !== bestBy("dunn")) {
      warnings.push(
        `The silhouette prefers ${bestBy("silhouette").clusters} clusters, and Dunn's index ${bestBy("dunn").clusters}.`,
      );
    }
    if (counts.length > 1 && clusters === counts.at(-1) && clusters < n - 1) {
      warnings.push(`The best number of clusters, ${clusters}, is the largest tried. Try more.`);
    }
    if (silhouette < WEAK_SILHOUETTE) {
      warnings.push(
        `The average silhouette width is only ${formatNumber(silhouette, 2)}, so there may be no real clusters.`,
      );
    }
    return { clusters, labels: cutTree(tree, { clusters }), index, candidates, warnings };
  };
}
