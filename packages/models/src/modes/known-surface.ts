import type { Matrix, MatrixInput } from "@gyrestat/core";
import { readMatrixColumns, readTargets, rejectArgument } from "@gyrestat/core/internal";
import { emptyTerrain, type Surface, type Terrain } from "./kernel-surface.ts";

/**
 * A density in p dimensions, which need not integrate to 1: a function of a point, or a law or an
 * estimate with a `logPdf` or a `pdf`. It must not keep the array that it is given.
 */
export type KnownDensity =
  | ((point: Float64Array) => number)
  | { logPdf(point: Float64Array): number | Float64Array }
  | { pdf(point: Float64Array): number };

/** Differences span this share of the length over which log f changes by 1, within a factor of 10. */
const RELATIVE_WIDTH = 2e-4;
const MAX_RESCALINGS = 20;
const GREATEST_RESCALING = 1000;

/** A kernel estimate gives a list, even for one point. */
const single = (value: number | Float64Array) => (typeof value === "number" ? value : value[0]);

function logDensityOf(density: KnownDensity): (point: Float64Array) => number {
  const logOf = (value: unknown) =>
    typeof value === "number" && !(value < 0)
      ? Math.log(value)
      : rejectArgument("The value of density", "a number that is not negative", value);
  if (typeof density === "function") return (point) => logOf(density(point));
  if (typeof density === "object" && density !== null) {
    if ("logPdf" in density) return (point) => single(density.logPdf(point));
    if ("pdf" in density) return (point) => logOf(density.pdf(point));
  }
  return rejectArgument("density", "a function of a point, or a law with a pdf", density);
}

/**
 * The derivatives of any smooth density, by central differences of its logarithm, to about 1e-7. The
 * width of the differences is found for each coordinate from the density itself, so that units and
 * offsets do not matter. Where the density is 0 or not finite, the derivatives are NaN.
 */
function differencedSurface(logDensity: (point: Float64Array) => number, p: number): Surface {
  const terrain = emptyTerrain(p);
  const { gradient, hessian } = terrain;
  const widths = new Float64Array(p).fill(RELATIVE_WIDTH);
  const seconds = new Float64Array(p);
  const probe = new Float64Array(p);

  /** log f at both ends of a chord through the point, less twice its value there, and their gap. */
  function chord(point: Float64Array, a: number, b: number): [bend: number, rise: number] {
    const end = (sign: number) => {
      probe.set(point);
      probe[a] = point[a] + sign * widths[a];
      probe[b] = point[b] + sign * widths[b];
      return logDensity(probe) - terrain.logDensity;
    };
    const [ahead, behind] = [end(1), end(-1)];
    return [ahead + behind, ahead - behind];
  }

  function differenceAlong(point: Float64Array, k: number): void {
    gradient[k] = NaN;
    for (let tries = 0, growth = 1; tries < MAX_RESCALINGS; tries++) {
      // A width that the coordinate can hold exactly.
      const least = 4 * Number.EPSILON * Math.abs(point[k]);
      widths[k] = point[k] + Math.max(least, widths[k] * growth) - point[k];
      const [bend, rise] = chord(point, k, k);
      const change = Math.max(Math.abs(rise) / 2, Math.sqrt(Math.abs(bend)));
      if (Number.isFinite(change)) {
        gradient[k] = rise / (2 * widths[k]);
        seconds[k] = bend;
      }
      growth = Math.min(RELATIVE_WIDTH / change, GREATEST_RESCALING) || 1 / GREATEST_RESCALING;
      growth = Math.max(growth, 1 / GREATEST_RESCALING);
      if (growth > 0.1 && growth < 10) return;
    }
    // No width suits a density that is level here, and the next point must not inherit the last one.
    widths[k] = RELATIVE_WIDTH;
    seconds[k] = 0;
  }

  function slopeAt(point: Float64Array): Terrain {
    probe.set(point);
    terrain.logDensity = logDensity(probe);
    if (!Number.isFinite(terrain.logDensity)) gradient.fill(NaN);
    else for (let k = 0; k < p; k++) differenceAlong(point, k);
    return terrain;
  }
  return {
    slopeAt,
    curvatureAt(point) {
      slopeAt(point);
      for (let a = 0; a < p; a++) {
        for (let b = 0; b <= a; b++) {
          const bend = a === b ? seconds[a] : (chord(point, a, b)[0] - seconds[a] - seconds[b]) / 2;
          const entry = bend / widths[a] / widths[b] + gradient[a] * gradient[b];
          hessian.values[a * p + b] = hessian.values[b * p + a] = entry;
        }
      }
      return terrain;
    },
  };
}

/** Checks a density and the points, one to a row, at which it is wanted. */
export function readKnownSurface(
  density: KnownDensity,
  name: string,
  input: MatrixInput,
): { readonly surface: Surface; readonly points: Matrix; readonly names: readonly string[] } {
  const logDensity = logDensityOf(density);
  const read = readMatrixColumns(name, input);
  // A law or an estimate knows its dimension, so that a flat array can be one point.
  const { dimension = read.names.length, names: own } = density as {
    dimension?: number;
    names?: readonly string[];
  };
  const names =
    own ??
    (dimension === read.names.length
      ? read.names
      : Array.from({ length: dimension }, (_, k) => `x${k + 1}`));
  const points = readTargets(name, input, names);
  return { surface: differencedSurface(logDensity, dimension), points, names };
}

/** Whether a density is positive and smooth enough at a point to have derivatives. */
export function isDefined({ gradient, hessian }: Terrain): boolean {
  return gradient.every(Number.isFinite) && hessian.values.every(Number.isFinite);
}
