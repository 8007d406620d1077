import {
  type MatrixInput,
  type MissingOptions,
  type RandomStream,
  type Result,
  type RowFacts,
  sum,
} from "@gyrestat/core";
import { asResult, checkNumber, checkOptions, requireSize } from "@gyrestat/core/internal";
import { testResult } from "../hypothesis/report.ts";
import { LINEAR_TEST_OPTIONS, type LinearTestOptions, takeRoute } from "../hypothesis/routes.ts";
import { rowNumbers } from "../resampling/experiments.ts";
import { pairingsOf, rearrangementRoutes } from "../resampling/rearrangements.ts";
import type { ResampledTest } from "../resampling/resampled-test.ts";
import { type DistanceProducts, scalarProducts, vectorProducts } from "./distance-products.ts";
import { INDEPENDENT, normalize, type PairedPoints, readPairedPoints } from "./paired-points.ts";

/** None of these is squared. */
export interface DistanceMeasures {
  /** Rₙ(X, Y), from 0 to 1; 0 if either variable is constant. */
  readonly correlation: number;
  /** Vₙ(X, Y). */
  readonly covariance: number;
  /** Vₙ(X). */
  readonly varianceX: number;
  /** Vₙ(Y). */
  readonly varianceY: number;
}

export interface DistanceCorrelation
  extends Result<"distance-correlation">, DistanceMeasures, RowFacts {}

export interface DistanceCovarianceTest extends ResampledTest, DistanceMeasures {}

/** Vₙ² under any pairing of the rows: eq. 6.39, with the double centring multiplied out. */
function squaredCovariance({ rowSums: [a, b], products }: DistanceProducts) {
  const n = a.length;
  const grand = (sum(a) * sum(b)) / n ** 2;
  return (order: Int32Array) => {
    let rows = 0;
    for (let i = 0; i < n; i++) rows += a[i] * b[order[i]];
    return Math.max(0, products(order) - (2 * rows) / n + grand) / n ** 2;
  };
}

function measure(sample: PairedPoints) {
  const [x, y] = [sample.x, sample.y].map(normalize);
  const productsOf = ({ columns: a }: typeof x, { columns: b }: typeof x) =>
    a.length === 1 && b.length === 1 ? scalarProducts(a[0], b[0]) : vectorProducts(a, b);
  const rows = rowNumbers(sample.n);
  const [inX, inY] = [x, y].map((one) => Math.sqrt(squaredCovariance(productsOf(one, one))(rows)));
  const products = productsOf(x, y);
  const square = squaredCovariance(products);
  const joint = square(rows);
  const measures: DistanceMeasures = {
    correlation: inX * inY > 0 ? Math.min(1, Math.sqrt(joint / (inX * inY))) : 0,
    covariance: Math.sqrt(joint * x.scale) * Math.sqrt(y.scale),
    varianceX: inX * x.scale,
    varianceY: inY * y.scale,
  };
  const warnings = Object.entries({ x, y })
    .filter(([, { scale }]) => scale === 0)
    .map(([name]) => `${name} is constant, so the distance correlation is 0 by convention.`);
  return { measures, warnings, square, joint, cost: products.cost, unit: x.scale * y.scale };
}

/**
 * The distance correlation, covariance and variances of two variables or vectors, which may differ
 * in dimension. The population values are 0 only under independence. Columns are not rescaled, so
 * those of a vector should share a unit. O(n log n) for two scalars, and otherwise O(n²) time.
 * García-Portugués (2023), eqs. 6.39 and 6.40.
 *
 * @example
 * distanceCorrelation([-2, -1, 0, 1, 2], [4, 1, 0, 1, 4]).correlation; // 0.516
 */
export function distanceCorrelation(
  x: MatrixInput,
  y: MatrixInput,
  options: MissingOptions = {},
): DistanceCorrelation {
  checkOptions(options, ["missing"]);
  const sample = readPairedPoints(x, y, options);
  const { measures, warnings } = measure(sample);
  const { n, missing } = sample;
  return asResult({ kind: "distance-correlation", ...measures, n, missing, warnings });
}

/** Shuffles by one uniform for each swap, so that an R stream gives the permutations of R's energy. */
function reshuffle(order: Int32Array, random: RandomStream): Int32Array {
  for (let size = order.length; size > 1; size--) {
    const j = (random.uniform() * size) | 0;
    const moved = order[j];
    order[j] = order[size - 1];
    order[size - 1] = moved;
  }
  return order;
}

/**
 * Tests independence against any alternative, by permuting the rows of y. The statistic is nVₙ².
 * Up to 7 rows, with no `replicates` asked for, all orders are listed and the p-value is exact.
 * Permuting leaves the variances alone, so this is the test of distance correlation too. Each
 * permutation costs as much as {@link distanceCorrelation}. García-Portugués (2023), section 6.3.2.
 *
 * @example
 * distanceCovarianceTest(x, y, { replicates: 999, seed: 1 }).pValue;
 */
export function distanceCovarianceTest(
  x: MatrixInput,
  y: MatrixInput,
  options: LinearTestOptions<"exact" | "permutation"> = {},
): DistanceCovarianceTest {
  checkOptions(options, LINEAR_TEST_OPTIONS);
  const sample = readPairedPoints(x, y, options);
  requireSize(sample, 3, "The distance covariance test");
  const { measures, warnings, square, joint, cost, unit } = measure(sample);
  const order = rowNumbers(sample.n);
  const draw = (random: RandomStream) => square(reshuffle(order, random));
  const pairings = { ...pairingsOf(sample.n, square), random: { cost, draw } };
  const { routes, preferred } = rearrangementRoutes(pairings, options, "greater");
  const verdict = takeRoute(options, preferred, routes);
  const statisticOf = (value: number) => sample.n * value * unit;
  return testResult(sample, {
    test: "Distance covariance",
    nullHypothesis: INDEPENDENT,
    ...measures,
    statistic: statisticOf(joint),
    ...verdict,
    resampled: verdict.resampled?.map(statisticOf),
    warnings: warnings.length > 0 ? warnings : verdict.warnings,
  });
}

/**
 * The distance correlation of a bivariate normal law with correlation ρ. It lies between 0.89|ρ| and
 * |ρ|. García-Portugués (2023), Theorem 6.3.
 *
 * @example
 * normalDistanceCorrelation(0.5); // 0.454
 */
export function normalDistanceCorrelation(rho: number): number {
  const square = checkNumber("rho", rho, { min: -1, max: 1 }) ** 2;
  // √(1 - ρ²) - √(4 - ρ²) + 1, written so that it does not cancel at small ρ.
  const roots = square / (2 + Math.sqrt(4 - square)) - square / (1 + Math.sqrt(1 - square));
  const numerator = rho * (Math.asin(rho) - Math.asin(rho / 2)) + roots;
  return Math.min(1, Math.sqrt(numerator / (1 + Math.PI / 3 - Math.sqrt(3))));
}
