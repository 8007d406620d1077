import { type Result, wrapSigned } from "@gyrestat/core";
import { asResult, rejectArgument, versine } from "@gyrestat/core/internal";
import { type CircularDistribution, rotateMoments } from "./distribution.ts";
import { type Feature, featureAt, massBetween } from "./numerical/mass.ts";

/** The location, spread and shape of a law, in radians. */
export interface DistributionShape extends Result<"distribution-shape"> {
  readonly meanDirection: number | null;
  /** ρ. */
  readonly resultantLength: number;
  /** 1 - ρ. */
  readonly variance: number;
  /** √(-2 ln ρ). */
  readonly standardDeviation: number;
  /** γ₁ = β̄₂ / (1 - ρ)^(3/2), from the second moment about the mean; null with no mean. */
  readonly skewness: number | null;
  /** γ₂ = (ᾱ₂ - ρ⁴) / (1 - ρ)², likewise. */
  readonly kurtosis: number | null;
}

/** With a smaller variance, differences of moments would keep fewer than eight digits. */
const CONCENTRATED = 1e-3;

/** Throws unless a value is a circular law with its methods. */
export function checkLaw(name: string, law: CircularDistribution): void {
  if (typeof law?.logPdf !== "function" || law.kind !== "circular-distribution") {
    rejectArgument(name, "a circular distribution", law);
  }
}

/** The peaks of a law, as offsets from `origin`. */
export function peaksOf(law: CircularDistribution, origin = 0): Feature[] {
  const logPdf = (delta: number) => law.logPdf(origin + delta);
  return law.modes().map((mode) => featureAt(logPdf, wrapSigned(mode - origin)));
}

/** The variance, β̄₂ and ᾱ₂ - ρ⁴, by quadrature of versines where the moments would cancel. */
function centralMoments(law: CircularDistribution, mean: number) {
  const rho = law.resultantLength;
  if (1 - rho > CONCENTRATED) {
    const { cos, sin } = rotateMoments(law.moments(2), -mean);
    return { variance: 1 - rho, sine: sin[2], excess: cos[2] - rho ** 4 };
  }
  const features = peaksOf(law, mean);
  const expect = (f: (delta: number) => number, from?: number, to?: number) =>
    massBetween((delta) => f(delta) * law.pdf(mean + delta), features, from, to).value;
  const odd = (delta: number) => Math.sin(delta) * versine(delta);
  const variance = expect(versine);
  return {
    variance,
    sine: -2 * (expect(odd, -Math.PI, 0) + expect(odd, 0, Math.PI)),
    excess:
      2 * expect((delta) => versine(delta) ** 2) - variance ** 2 * (6 - variance * (4 - variance)),
  };
}

/**
 * The circular variance, skewness and kurtosis of any law. Abe et al. (2013), section 3.2.3.
 *
 * @example
 * distributionShape(sineSkewedVonMises({ mu: 0, kappa: 2, lambda: 0.8 })).skewness;
 */
export function distributionShape(law: CircularDistribution): DistributionShape {
  checkLaw("law", law);
  const { meanDirection, resultantLength } = law;
  const central = meanDirection === null ? undefined : centralMoments(law, meanDirection);
  const variance = central?.variance ?? 1;
  return asResult({
    kind: "distribution-shape",
    meanDirection,
    resultantLength,
    variance,
    standardDeviation: Math.sqrt(-2 * Math.log1p(-variance)),
    skewness: central ? central.sine / variance ** 1.5 : null,
    kurtosis: central ? central.excess / variance ** 2 : null,
    warnings: central ? [] : ["The law has no mean direction, and so no skewness or kurtosis."],
  });
}

/** Of the width of the density at that angle. */
const CURVATURE_STEP = 0.01;

/**
 * The curvature f″ / (1 + f′²)^(3/2) of a smooth density, which is f″ at a mode or antimode. By
 * five-point differences, to about 1e-8 of the density. Abe et al. (2013), section 2.1.3.
 *
 * @example
 * densityCurvature(law, law.modes()[0]); // more negative for a sharper peak
 */
export function densityCurvature(law: CircularDistribution, theta: number): number {
  checkLaw("law", law);
  const step = CURVATURE_STEP * featureAt((delta) => law.logPdf(theta + delta), 0).width;
  const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((j) => law.pdf(theta + j * step));
  const slope = (a - 8 * b + 8 * d - e) / (12 * step);
  return (16 * (b + d) - 30 * c - a - e) / (12 * step * step) / (1 + slope * slope) ** 1.5;
}

/** Densities on the two sides of a centre that differ by more than this are not symmetric. */
const SYMMETRY_TOLERANCE = 1e-6;

/** The angle about which a law is symmetric: its `mu` if it has one, or else its mean direction. */
export function centreOf(name: string, law: CircularDistribution): number {
  checkLaw(name, law);
  const { mu } = law.parameters as { mu?: unknown };
  const centre = typeof mu === "number" ? mu : (law.meanDirection ?? 0);
  const { width } = featureAt((delta) => law.logPdf(centre + delta), 0);
  for (const delta of [width / 2, 1.5 * width, 0.7, 1.6, 2.7]) {
    const gap = Math.abs(law.logPdf(centre + delta) - law.logPdf(centre - delta));
    if (gap > SYMMETRY_TOLERANCE * (1 + Math.abs(law.logPdf(centre + delta)))) {
      rejectArgument(name, "a symmetric law", `an asymmetric ${law.family} law`);
    }
  }
  return centre;
}
