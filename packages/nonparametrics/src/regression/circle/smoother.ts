import type { SeriesEvaluator } from "@gyrestat/core";
import type { Bandwidth } from "../../bandwidth/bandwidth.ts";
import type { Design, KnotData } from "./design.ts";

/** One smooth of the centred response. */
export interface Curve {
  /** `singular` lists the points at which a local line could not be fitted. */
  at(points: SeriesEvaluator): { value: Float64Array; slope: Float64Array; singular: number[] };
  /** `leverage` is the diagonal of the hat matrix for a row of unit weight. */
  atKnots(): { value: Float64Array; leverage: Float64Array };
  /** The leverage that a row would have at each point; over 1, the curve is extrapolating. */
  leverageAt(points: SeriesEvaluator): Float64Array;
  /** The value at a knot when fitted without it, for when its leverage is too near 1 to divide by. */
  withoutKnot?(knot: number): number;
  /** How many observations inform each point. */
  effectiveSize(points: SeriesEvaluator): Float64Array;
  /** The variance of the slope at each point, per unit of noise variance, for fixed angles. */
  slopeVariance(points: SeriesEvaluator): Float64Array;
}

/** A linear smoother of a real response on the circle. */
export interface Smoother {
  readonly parameter: Bandwidth["parameter"];
  /** Where cross-validation looks by default. */
  searchRange(design: Design): readonly [number, number];
  /** The default rings of a CircSiZer map. */
  rings(design: Design): Float64Array;
  /**
   * Staged so that work is shared: first what depends on the angles alone, then on the responses
   * and weights, and last on the bandwidth, which will not exceed `upTo`.
   */
  prepare(knots: Float64Array, upTo: number): (data: KnotData) => (bandwidth: number) => Curve;
}
