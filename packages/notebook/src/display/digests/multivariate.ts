import { extent, type Matrix, type Stored } from "@gyrestat/core";
import type {
  BandwidthMatrix,
  ConvexHull,
  DensityGrid,
  DensityOutliers,
  LevelSet,
  MultivariateDensity,
} from "@gyrestat/nonparametrics";
import type { Digests } from "./digest.ts";

const ROWS_SHOWN = 12;

/** A row under the names of its columns. A trailing space keeps those from clashing with our own. */
function recordOf({ columns, values }: Stored<Matrix>, row: number, names: readonly string[]) {
  return Object.fromEntries(names.map((name, k) => [`${name} `, values[row * columns + k]]));
}

function matrixTable({ value }: Stored<BandwidthMatrix>, names: readonly string[]) {
  return names.map((name, k) => ({
    " ": name,
    ...recordOf(value, k, names),
    "kernel deviation": Math.sqrt(value.values[k * (names.length + 1)]),
  }));
}

/** The first few of a list, under a heading that says if it was cut. */
function listed<Item>(heading: string, items: readonly Item[], record: (item: Item) => object) {
  if (items.length === 0) return {};
  const cut = items.length > ROWS_SHOWN ? ` (first ${ROWS_SHOWN} of ${items.length})` : "";
  return { [heading + cut]: items.slice(0, ROWS_SHOWN).map(record) };
}

const sizeName = (dimension: number) => ["total length", "area"].at(dimension - 1) ?? "volume";

export const MULTIVARIATE_DIGESTS: Digests = {
  "bandwidth-matrix"(bandwidth: Stored<BandwidthMatrix>) {
    const { method, status, derivative, diagonal, criterion, computation, converged } = bandwidth;
    return {
      ...{ method, status, derivative, diagonal, criterion, computation, converged },
      n: bandwidth.n,
      missing: bandwidth.missing,
      matrix: matrixTable(bandwidth, bandwidth.names),
    };
  },
  "multivariate-density": ({
    n,
    missing,
    dimension,
    names,
    bandwidth,
  }: Stored<MultivariateDensity>) => ({
    ...{ n, missing, dimension },
    bandwidthMethod: [...new Set([bandwidth.method, bandwidth.status])].join(", "),
    bandwidthMatrix: matrixTable(bandwidth, names),
  }),
  "density-grid"({ names, axes, values, derivative, computation }: Stored<DensityGrid>) {
    const [least, greatest] = extent(values);
    return {
      ...{ least, greatest, computation },
      axes: axes.map((nodes, k) => ({
        column: names[k],
        from: nodes[0],
        to: nodes[nodes.length - 1],
        nodes: nodes.length,
        derivative: derivative[k],
      })),
    };
  },
  "level-set"(set: Stored<LevelSet>) {
    const { dimension, level, probability, basis, volumeError, computation, names } = set;
    return {
      ...{ dimension, level, probability, basis },
      [sizeName(dimension)]: set.volume,
      ...{ volumeError, computation },
      ...listed("intervals", set.intervals ?? [], ([from, to]) => ({ from, to })),
      ...listed("contours", set.contours ?? [], ({ x, y, area }) => ({
        encloses: area > 0 ? "a piece" : "a hole",
        area: Math.abs(area),
        [`range of ${names[0]}`]: extent(x),
        [`range of ${names[1]}`]: extent(y),
      })),
    };
  },
  "convex-hull": (hull: Stored<ConvexHull>) => ({
    n: hull.n,
    missing: hull.missing,
    dimension: hull.dimension,
    [sizeName(hull.dimension)]: hull.volume,
    facets: hull.facets.length,
    ...listed("vertices", hull.vertexRows, (row) => ({
      row,
      ...recordOf(hull.points, row, hull.names),
    })),
  }),
  "density-outliers"(result: Stored<DensityOutliers>) {
    const { names, points, density, outlierRows, probability, level, computation } = result;
    return {
      judged: points.rows,
      flagged: outlierRows.length,
      ...{ probability, level, computation },
      ...listed("outliers", outlierRows, (row) => ({
        row,
        ...recordOf(points, row, names),
        density: density[row],
      })),
    };
  },
};
