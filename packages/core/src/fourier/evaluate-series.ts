import { circleGrid, TWO_PI } from "../angles/wrap.ts";
import { type FftPlan, fftPlan } from "./fft.ts";
import { differentiateSeries, type Harmonics, unitVectors } from "./series.ts";
import { chooseTaylorGrid, type TaylorGrid } from "./taylor-grid.ts";

/** Fixed angles at which many Fourier series are to be evaluated. */
export interface SeriesEvaluator {
  readonly radians: Float64Array;
  /**
   * The values of each series. Neighbours in the list (first and second, third and fourth) may
   * share a transform and so their rounding errors: pair series of like size.
   */
  evaluate(...series: readonly Harmonics[]): Float64Array[];
}

/** Two real series on a regular grid by one complex FFT; higher harmonics fold onto lower ones. */
function synthesize(
  transform: FftPlan,
  size: number,
  first: Harmonics,
  second?: Harmonics,
): Float64Array[] {
  // Allocating a buffer costs a good part of a small transform, so the two halves share one.
  const both = new Float64Array(2 * size);
  const re = both.subarray(0, size);
  const im = both.subarray(size);
  for (let k = 0, up = 0; k < first.cos.length; k++, up = up + 1 === size ? 0 : up + 1) {
    const down = up === 0 ? 0 : size - up;
    re[up] += first.cos[k] / 2;
    re[down] += first.cos[k] / 2;
    im[up] += first.sin[k] / 2;
    im[down] -= first.sin[k] / 2;
  }
  for (let k = 0, up = 0; second && k < second.cos.length; k++, up = up + 1 === size ? 0 : up + 1) {
    const down = up === 0 ? 0 : size - up;
    im[up] += second.cos[k] / 2;
    im[down] += second.cos[k] / 2;
    re[up] -= second.sin[k] / 2;
    re[down] += second.sin[k] / 2;
  }
  transform(re, im);
  return second ? [re, im] : [re];
}

/** Evaluates series at `size` evenly spaced angles from 0, each in O(order + size log size). */
export function gridEvaluator(size: number): SeriesEvaluator {
  const transform = fftPlan(size);
  return {
    radians: circleGrid(size),
    evaluate(...series) {
      const values: Float64Array[] = [];
      for (let i = 0; i < series.length; i += 2) {
        values.push(...synthesize(transform, size, series[i], series[i + 1]));
      }
      return values;
    },
  };
}

/** Horner's rule in exp(iθ), which is stable at every angle; two angles at a time for speed. */
function byHorner({ cos, sin }: Harmonics, x: Float64Array, y: Float64Array): Float64Array {
  const values = new Float64Array(x.length);
  for (let i = 0; i < x.length; i += 2) {
    const x1 = x[i];
    const y1 = y[i];
    const x2 = x[i + 1];
    const y2 = y[i + 1];
    let re1 = 0;
    let re2 = 0;
    for (let k = cos.length - 1, im1 = 0, im2 = 0; k >= 0; k--) {
      const next1 = cos[k] + re1 * x1 - im1 * y1;
      const next2 = cos[k] + re2 * x2 - im2 * y2;
      im1 = re1 * y1 - sin[k] + im1 * x1;
      im2 = re2 * y2 - sin[k] + im2 * x2;
      re1 = next1;
      re2 = next2;
    }
    values[i] = re1;
    values[i + 1] = re2;
  }
  return values;
}

/** Tabulates the series and its derivatives on a grid, and expands about the nearest node. */
function byTaylor(series: Harmonics, radians: Float64Array, grid: TaylorGrid): Float64Array {
  const { size, terms } = grid;
  const transform = fftPlan(size);
  const spacing = TWO_PI / size;
  const table = new Float64Array(size * terms);
  for (let p = 0, factorial = 1; p < terms; factorial *= ++p) {
    const [derivative] = synthesize(transform, size, series);
    for (let node = 0; node < size; node++) table[node * terms + p] = derivative[node] / factorial;
    series = differentiateSeries(series);
  }
  const values = new Float64Array(radians.length);
  for (let i = 0; i < radians.length; i++) {
    const node = Math.floor(radians[i] / spacing + 0.5);
    const offset = radians[i] - node * spacing;
    const first = (node & (size - 1)) * terms;
    let value = 0;
    for (let at = first + terms - 1; at >= first; at--) value = value * offset + table[at];
    values[i] = value;
  }
  return values;
}

/** Evaluates series at any angles: directly, O(n order), or by a non-uniform FFT when cheaper. */
export function scatteredEvaluator(radians: Float64Array): SeriesEvaluator {
  let vectors: ReturnType<typeof unitVectors> | undefined;
  const evaluateOne = (series: Harmonics) => {
    const grid = chooseTaylorGrid(radians.length, series.cos.length - 1);
    if (grid) return byTaylor(series, radians, grid);
    vectors ??= unitVectors(radians);
    return byHorner(series, vectors.x, vectors.y).subarray(0, radians.length);
  };
  return { radians, evaluate: (...series) => series.map(evaluateOne) };
}
