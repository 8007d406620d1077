import { circleGrid, extent, type Matrix, sum } from "@gyrestat/core";
import { columnsOf, deviationOf, logGamma, matrixOfColumns, meanOf } from "@gyrestat/core/internal";
import { stepOf } from "../../../grid/bins.ts";
import { subset } from "../cloud.ts";
import { type GridOptions, nodesOf, readAxes } from "../grid.ts";
import { type Contour, traceContours } from "./contours.ts";
import type { Bump, Field, Heights } from "./surface.ts";

/** The size and the form of a level set in two or more dimensions. */
export interface Shape {
  readonly volume: number;
  readonly volumeError?: number;
  readonly contours?: readonly Contour[];
  readonly interior?: Matrix;
  readonly computation?: "exact" | "binned";
  readonly warnings: readonly string[];
}

const GRID_SIZES = { leastOfMany: 31, least: 151, most: 1201 };
/** Nodes to the narrowest width of a kernel or component. */
const FINENESS = 4;
const ELLIPSE_POINTS = 256;
/** A simulated volume whose standard error is over this share of it gets a warning. */
const DOUBTFUL = 0.1;

/** The Mahalanobis distance at which a normal density falls to a level. */
export function radiusAt({ logPeak }: Bump, level: number): number {
  return Math.sqrt(2 * Math.max(0, logPeak - Math.log(level)));
}

/** The volume of the ellipsoid that is a normal law's level set. */
export function ellipsoidVolume(bump: Bump, level: number): number {
  const p = bump.factor.rows;
  const logBall = -(p / 2) * Math.LN2 - logGamma(p / 2 + 1);
  return Math.exp(logBall - bump.logPeak + p * Math.log(radiusAt(bump, level)));
}

/** That set, in the plane. */
export function ellipse(bump: Bump, level: number): Shape {
  const volume = ellipsoidVolume(bump, level);
  const [x, y] = bump.centres.map(([centre], k) => {
    const [along, across] = bump.factor.values.subarray(2 * k);
    return circleGrid(ELLIPSE_POINTS).map(
      (t) => centre + radiusAt(bump, level) * (along * Math.cos(t) + across * Math.sin(t)),
    );
  });
  return { volume, contours: volume > 0 ? [{ x, y, area: volume }] : [], warnings: [] };
}

/** The lower and upper ends, along each axis, of a box round each centre. */
function boxesOf(bumps: readonly Bump[], level: number): number[][][] {
  return [0, 1].map((k) =>
    [-1, 1].map((side) =>
      bumps.flatMap((bump) => {
        const margin = radiusAt(bump, level) * bump.deviations[k] + bump.widths[k] / FINENESS;
        return Array.from(bump.centres[k], (centre) => centre + side * margin);
      }),
    ),
  );
}

/** Limits that cover some boxes. Any that are wider than `room` are split where the boxes leave gaps. */
function cover(
  boxes: readonly number[][][],
  members: readonly number[],
  room: readonly number[],
): number[][][] {
  const limits = boxes.map((ends) =>
    ends.map((end, side) => extent(members.map((i) => end[i]))[side]),
  );
  if (limits.every(([from, to], k) => to - from <= room[k])) return [limits];
  for (const [lower, upper] of boxes) {
    const groups: number[][] = [];
    let reached = -Infinity;
    for (const i of members.toSorted((a, b) => lower[a] - lower[b])) {
      if (lower[i] > reached) groups.push([]);
      groups[groups.length - 1].push(i);
      reached = Math.max(reached, upper[i]);
    }
    if (groups.length > 1) return groups.flatMap((group) => cover(boxes, group, room));
  }
  return [limits];
}

const ROUGH =
  "The grid is coarser than the finest detail of the density, so the contours and the area are rough. Narrow the limits or raise gridSize.";
const CUT = "The set goes beyond the limits, which cut its contours and its area.";

/** A set in the plane. By default each far-flung part has a grid of its own, which resolves the kernel. */
export function tracedShape(field: Field, level: number, options: GridOptions): Shape {
  if (field.sheared && !options.limits) {
    // A shear keeps both the density and areas.
    const { slope, origin } = field.sheared;
    const shape = tracedShape(field.sheared.field(), level, options);
    const contours = shape.contours?.map(({ x, y, area }) => ({
      x,
      y: y.map((value, i) => value + slope * (x[i] - origin)),
      area,
    }));
    return { ...shape, contours };
  }
  const bumps = field
    .bumps(level)
    .filter((bump) => bump.centres[0].length * radiusAt(bump, level) > 0);
  if (bumps.length === 0) return { volume: 0, contours: [], warnings: [] };
  const widths = [0, 1].map((k) => Math.min(...bumps.map((bump) => bump.widths[k])));
  const boxes = boxesOf(bumps, level);
  const room = widths.map((width) => (GRID_SIZES.most * width) / FINENESS);
  const parts = options.limits ? [options.limits] : cover(boxes, [...boxes[0][0].keys()], room);
  const least = Math.max(
    GRID_SIZES.leastOfMany,
    Math.round(GRID_SIZES.least / Math.sqrt(parts.length)),
  );

  const warnings = new Set<string>();
  let computation: Shape["computation"];
  const contours = parts.flatMap((limits) => {
    const axes = readAxes({ gridSize: options.gridSize }, 2, () => limits).map((axis, k) => {
      const wanted = Math.ceil((FINENESS * (axis.to - axis.from)) / widths[k]) + 1;
      const count = Math.min(GRID_SIZES.most, Math.max(least, wanted));
      return options.gridSize === undefined ? { ...axis, count } : axis;
    });
    const grid = field.grid(axes);
    if (computation !== "binned") computation = grid.computation;
    const rings = traceContours(axes.map(nodesOf), grid.values, level);
    const touches = (ring: Float64Array, k: number) =>
      ring.includes(axes[k].from) || ring.includes(axes[k].to);
    if (axes.some((axis, k) => stepOf(axis) > widths[k])) warnings.add(ROUGH);
    if (rings.some(({ x, y }) => touches(x, 0) || touches(y, 1))) warnings.add(CUT);
    return rings;
  });
  contours.sort((a, b) => b.area - a.area);
  return {
    volume: sum(contours.map(({ area }) => area)),
    contours,
    computation,
    warnings: [...warnings],
  };
}

/** The volume as the mean of 1{f ≥ c} / f over draws from f, and the draws that are inside. */
export function simulatedShape({ points, density }: Heights, level: number): Shape {
  const shares = density.map((f) => (f >= level ? level / f : 0));
  const volume = meanOf(shares) / level;
  const volumeError = deviationOf(shares) / Math.sqrt(shares.length) / level;
  const inside = subset({ columns: columnsOf(points) }, (i) => shares[i] > 0);
  const rough =
    "Few of the draws fall in the set or near its edge, so its volume is rough. Raise draws.";
  return {
    volume,
    volumeError,
    interior: matrixOfColumns(inside.columns),
    warnings: volumeError > DOUBTFUL * volume ? [rough] : [],
  };
}
