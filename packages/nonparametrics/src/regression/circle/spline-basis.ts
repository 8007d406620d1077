import { TWO_PI } from "@gyrestat/core";
import { CyclicBandLeastSquares, floorIndex } from "@gyrestat/core/internal";

/** B-splines alive on one interval, and so the entries in each row below. */
export const WIDTH = 4;

/**
 * The periodic cubic B-splines on a set of knots. Row j of each table gives a quantity at knot j, or
 * on the interval after it, in terms of the coefficients j, ..., j + 3 (cyclically).
 *
 * This spans the same splines as the values and second derivatives of Oliveira (2013), appendix C,
 * but never divides by the gap between two neighbouring knots, which random angles make tiny.
 */
export class SplineBasis {
  readonly knots: Float64Array;
  readonly value: Float64Array;
  private readonly gaps: Float64Array;
  private readonly slope: Float64Array;
  private readonly curvature: Float64Array;
  /** Half the sum of g″ at the two ends of the interval, and its change across it. */
  private readonly meanCurvature: Float64Array;
  private readonly curvatureChange: Float64Array;

  /** `knots` are distinct and ascending in [0, 2π). */
  constructor(knots: Float64Array) {
    const size = knots.length;
    const table = () => new Float64Array(WIDTH * size);
    this.knots = knots;
    this.gaps = knots.map((knot, j) => (j + 1 < size ? knots[j + 1] : knots[0] + TWO_PI) - knot);
    this.value = table();
    this.slope = table();
    this.curvature = table();
    for (let j = 0; j < size; j++) {
      const [a, b, c, d] = [-2, -1, 0, 1].map((shift) => this.gaps[(j + shift + 2 * size) % size]);
      const left = 1 / ((b + c) * (a + b + c));
      const right = 1 / ((b + c) * (b + c + d));
      const fill = (rows: Float64Array, first: number, last: number, total: number) =>
        rows.set([first, total - first - last, last], WIDTH * j);
      fill(this.value, c * c * left, b * b * right, 1);
      fill(this.slope, -3 * c * left, 3 * b * right, 0);
      fill(this.curvature, 6 * left, 6 * right, 0);
    }
    // The next knot's row, moved along by one coefficient; its fourth entry is 0.
    const next = this.curvature.map((_, at) => this.curvature[(at + WIDTH - 1) % (WIDTH * size)]);
    for (let j = 0; j < size; j++) next[WIDTH * j] = 0;
    this.meanCurvature = next.map((entry, at) => (entry + this.curvature[at]) / 2);
    this.curvatureChange = next.map((entry, at) => entry - this.curvature[at]);
  }

  /** The least-squares problem Σ wⱼ (yⱼ - g(knotⱼ))² + λ ∫ g″². */
  system(weights: Float64Array, targets: Float64Array, lambda: number): CyclicBandLeastSquares {
    const system = new CyclicBandLeastSquares(this.knots.length, WIDTH);
    for (let j = 0; j < this.knots.length; j++) {
      // g″ is linear on an interval, so its integrated square is exactly these two squares.
      system.addRow(j, this.value, WIDTH * j, weights[j], targets[j]);
      system.addRow(j, this.meanCurvature, WIDTH * j, lambda * this.gaps[j], 0);
      system.addRow(j, this.curvatureChange, WIDTH * j, (lambda * this.gaps[j]) / 12, 0);
    }
    return system;
  }

  /** Writes the rows of g(θ) and g′(θ), and returns the index of their first coefficient. */
  rowsAt(theta: number, value: Float64Array, slope: Float64Array): number {
    const below = floorIndex(this.knots, theta);
    const j = below < 0 ? this.knots.length - 1 : below;
    const t = theta - this.knots[j] + (below < 0 ? TWO_PI : 0);
    for (let k = 0, at = WIDTH * j; k < WIDTH; k++, at++) {
      const bend = (this.curvatureChange[at] * t) / this.gaps[j];
      value[k] = this.value[at] + t * (this.slope[at] + t * (this.curvature[at] / 2 + bend / 6));
      slope[k] = this.slope[at] + t * (this.curvature[at] + bend / 2);
    }
    return j;
  }

  /** A row applied to coefficients. */
  apply(coefficients: Float64Array, first: number, rows: Float64Array, offset = 0): number {
    let total = 0;
    for (let k = 0; k < WIDTH; k++)
      total += rows[offset + k] * coefficients[(first + k) % coefficients.length];
    return total;
  }

  /** A spline and its derivative at any angles in [0, 2π). */
  evaluate(
    coefficients: Float64Array,
    radians: Float64Array,
  ): { value: Float64Array; slope: Float64Array } {
    const value = new Float64Array(radians.length);
    const slope = new Float64Array(radians.length);
    const valueRow = new Float64Array(WIDTH);
    const slopeRow = new Float64Array(WIDTH);
    for (let i = 0; i < radians.length; i++) {
      const first = this.rowsAt(radians[i], valueRow, slopeRow);
      value[i] = this.apply(coefficients, first, valueRow);
      slope[i] = this.apply(coefficients, first, slopeRow);
    }
    return { value, slope };
  }

  /** The median distance between neighbouring knots. */
  medianGap(): number {
    return this.gaps.toSorted()[this.gaps.length >> 1];
  }
}
