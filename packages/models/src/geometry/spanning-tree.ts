import { type MatrixInput, type MissingOptions, type Result, sum } from "@gyrestat/core";
import { asResult, checkNumber, checkOptions } from "@gyrestat/core/internal";
import { renumber } from "../clustering/tree.ts";
import { disjointSets, type Edge, shortestLinks } from "./boruvka.ts";
import { euclideanCoordinates } from "./coordinates.ts";
import { type PointFacts, readPointSet } from "./point-set.ts";

export interface SpanningTree extends Result<"spanning-tree">, PointFacts {
  /** n - 1 of them, shortest first. Their lengths are the heights of single linkage. */
  readonly edges: readonly Edge[];
  readonly totalLength: number;
  /** The cluster of each point, from 0, when edges longer than `maxLength` are cut: single linkage. */
  cut(maxLength: number): number[];
}

/** The connected pieces of a graph on n points, numbered in the order of their first points. */
export function piecesOf(n: number, edges: readonly Edge[]): number[] {
  const sets = disjointSets(n);
  for (const { from, to } of edges) sets.join(from, to);
  return renumber(new Int32Array(n).map((_, i) => sets.find(i)));
}

/**
 * The shortest set of straight lines that joins all the points: the Euclidean minimum spanning tree.
 * Where distances tie it gives one of the valid trees. By Borůvka's method on a k-d tree: O(n) memory,
 * and about O(n log n) time in a few dimensions, rising towards O(n²) in many.
 *
 * @example
 * const tree = minimumSpanningTree([[0, 0], [0, 1], [5, 1]]); // tree.totalLength is 6
 * tree.cut(2); // [0, 0, 1]
 */
export function minimumSpanningTree(data: MatrixInput, options: MissingOptions = {}): SpanningTree {
  checkOptions(options, ["missing"]);
  const facts = readPointSet(data, options);
  const coordinates = euclideanCoordinates(facts.data);
  const unit = coordinates.factor.values[0];
  // Dividing by a power of two is exact, so that a cut at a round length finds its ties.
  const scaled = { ...facts.data, values: facts.data.values.map((x) => x / unit) };
  const edges = shortestLinks(scaled).map((edge) => ({ ...edge, length: edge.length * unit }));
  return asResult<SpanningTree>({
    kind: "spanning-tree",
    ...facts,
    edges,
    totalLength: sum(edges.map(({ length }) => length)),
    cut(maxLength) {
      checkNumber("maxLength", maxLength, { min: 0 });
      return piecesOf(
        facts.n,
        edges.filter(({ length }) => length <= maxLength),
      );
    },
    warnings: [],
  });
}
