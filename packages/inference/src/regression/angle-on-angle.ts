import {
  type AngleInput,
  type Frame,
  fromRadians,
  type Harmonics,
  inverseBesselRatio,
  type Result,
  type SampleFacts,
  type SampleOptions,
  scatteredEvaluator,
  wrapSigned,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  chiSquareTail,
  factsOf,
  meanResultant,
  readLocations,
  SAMPLE_OPTIONS,
  versine,
} from "@gyrestat/core/internal";
import { arcIn, requireSpread } from "../input/directions.ts";
import { readAnglePairs } from "../input/rows.ts";
import { meanOf } from "../input/weights.ts";
import { type FittedCurve, fittedCurve, type FittedRows, gapWarnings } from "./curve.ts";
import { asHarmonics, requireDesign, trigonometricDesign } from "./trigonometric-design.ts";

/** A χ²₂ test that one component of y needs no further harmonic. */
export interface HigherOrderTest {
  readonly component: "cos y" | "sin y";
  readonly statistic: number;
  readonly pValue: number;
}

/** `frame` is that of x. */
export interface AngleOnAngleRegression extends Result<"angle-on-angle-regression">, SampleFacts {
  readonly responseFrame: Frame;
  readonly order: number;
  /** The trigonometric polynomials in x for the mean of cos y and of sin y. */
  readonly coefficients: { readonly cosY: Harmonics; readonly sinY: Harmonics };
  /** The root mean square length of the fitted vectors: 1 when x fixes y. */
  readonly rho: number;
  /** The von Mises concentration of the residuals. */
  readonly kappa: number;
  /** Empty if the data cannot carry another harmonic. */
  readonly higherOrder: readonly HigherOrderTest[];
  /** Signed, in the unit of y; one for each row used. */
  readonly residuals: Float64Array;
  readonly curve: FittedCurve;
  readonly rows: FittedRows;
  /** The mean direction of y, in its frame. Plain numbers are in the frame of x. */
  predict(at: AngleInput): Float64Array;
}

/** Each of the two tests is made at half of 5%. */
const HIGHER_ORDER_BELOW = 0.025;
/** A residual mean square under this is an exact fit. */
const EXACT_FIT = 1e-24;

/**
 * Sarma and Jammalamadaka's (1993) regression of an angle on an angle: cos y and sin y are each
 * fitted by a trigonometric polynomial in x of degree `order` (default 1), and the fitted direction is
 * that of the pair. It warns when the next harmonic would fit significantly better. O(n order²).
 *
 * @example
 * angleOnAngleRegression(morningWind, noonWind, { order: 2 }).predict([0, 90]);
 */
export function angleOnAngleRegression(
  x: AngleInput,
  y: AngleInput,
  options: SampleOptions & { readonly order?: number } = {},
): AngleOnAngleRegression {
  checkOptions(options, [...SAMPLE_OPTIONS, "order"]);
  const order = checkCount("order", options.order ?? 1);
  const pairs = readAnglePairs(x, y, options);
  const { n, frame, response, responseFrame } = pairs;
  const design = requireDesign(pairs, order);
  requireSpread(meanResultant({ ...pairs, radians: response }).variance, "The y of a regression");
  const components = [response.map(Math.cos), response.map(Math.sin)];
  const fits = components.map((component) => design.fit(component));
  const [cosY, sinY] = fits.map((fit) => asHarmonics(fit.coefficients));
  const [cos, sin] = components.map((values, c) => values.map((v, i) => v - fits[c].residuals[i]));
  const residuals = response.map((theta, i) => wrapSigned(theta - Math.atan2(sin[i], cos[i])));
  const spread = Math.min(1, meanOf(pairs, residuals.map(versine)));

  const larger = trigonometricDesign(pairs, order + 1);
  const higherOrder = (["cos y", "sin y"] as const).flatMap((component, c) => {
    if (!larger) return [];
    const { squares } = fits[c];
    const gain = squares < EXACT_FIT * n ? 0 : 1 - larger.fit(components[c]).squares / squares;
    const statistic = (n - 2 * order - 1) * Math.max(0, gain);
    return [{ component, statistic, pValue: chiSquareTail(statistic, 2) }];
  });
  const warnings = gapWarnings(pairs, order);
  if (higherOrder.some(({ pValue }) => pValue < HIGHER_ORDER_BELOW)) {
    warnings.push(`The next harmonic is significant. Try { order: ${order + 1} }.`);
  }
  const predict = (at: AngleInput) => {
    const [cosines, sines] = scatteredEvaluator(readLocations(at, frame)).evaluate(cosY, sinY);
    return cosines.map((c, i) => fromRadians(Math.atan2(sines[i], c), responseFrame));
  };
  return asResult({
    kind: "angle-on-angle-regression",
    ...factsOf(pairs),
    responseFrame,
    order,
    coefficients: { cosY, sinY },
    rho: Math.sqrt(Math.min(1, meanOf(pairs, cos, cos) + meanOf(pairs, sin, sin))),
    kappa: inverseBesselRatio(1 - spread, spread),
    higherOrder,
    residuals: residuals.map((residual) => arcIn(residual, responseFrame)),
    curve: fittedCurve(frame, predict),
    rows: {
      x: pairs.radians.map((theta) => fromRadians(theta, frame)),
      y: response.map((theta) => fromRadians(theta, responseFrame)),
    },
    predict,
    warnings,
  });
}
