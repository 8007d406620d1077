import { findRoot, TWO_PI, wrapSigned } from "@gyrestat/core";
import { checkChoice, checkNumber, checkOptions } from "@gyrestat/core/internal";
import {
  type CircularDefinition,
  type CircularDistribution,
  circularDistribution,
} from "./distribution.ts";
import type { SymmetricKernel } from "./jones-pewsey.ts";
import { extremaAmong } from "./numerical/extrema.ts";
import { solveKepler } from "./numerical/kepler.ts";
import { featureAt } from "./numerical/mass.ts";
import { centreOf } from "./shape.ts";

/** Whether a density g(cos u) becomes g(cos H) or g(sin H), where H = u + ν sin u. */
export type Extension = "symmetric" | "asymmetric";

export interface ExtensionParameters<Base = object> {
  readonly base: CircularDistribution<Base>;
  readonly nu: number;
}

/** The density has about 2|ν|/π modes, and each costs its share of quadrature. */
const LARGEST_NU = 100;

const warp = (u: number, nu: number) => u + nu * Math.sin(u);

/** Where H turns back within (-π, π), which it does only for |ν| > 1. */
function foldsOf(nu: number): number[] {
  return Math.abs(nu) > 1 ? [-Math.acos(-1 / nu), Math.acos(-1 / nu)] : [];
}

/** Every u at which H equals `target`, give or take whole turns. */
function preimages(target: number, nu: number): number[] {
  if (Math.abs(nu) <= 1) return [target % Math.PI === 0 ? target : solveKepler(target, -nu)];
  const [first, second] = foldsOf(nu);
  return [
    [first, second],
    [second, first + TWO_PI],
  ].flatMap(([lower, upper]) => {
    const ends = [lower, upper].map((u) => (warp(u, nu) - target) / TWO_PI);
    const roots: number[] = [];
    for (let turn = Math.floor(Math.min(...ends)) + 1; turn < Math.max(...ends); turn++) {
      roots.push(findRoot((u) => warp(u, nu) - target - TWO_PI * turn, { lower, upper }).x);
    }
    return roots;
  });
}

/** The definition of a kernel with its argument transformed. Its location is a point of the base's mode. */
export function extendKernel(
  { logKernel, features }: SymmetricKernel,
  extension: Extension,
  { mu, nu }: { readonly mu: number; readonly nu: number },
): Omit<CircularDefinition<unknown>, "family" | "parameters"> {
  checkNumber("mu", mu);
  checkNumber("nu", nu, { min: -LARGEST_NU, max: LARGEST_NU });
  const phase = extension === "symmetric" ? 0 : Math.PI / 2;
  const shift = extension === "symmetric" ? 0 : preimages(phase, nu)[0];
  // H - phase as a difference from the mode keeps its digits within a narrow peak.
  const logPdf =
    shift === 0
      ? (delta: number) => logKernel(warp(delta, nu))
      : (delta: number) =>
          logKernel(delta + 2 * nu * Math.cos(shift + delta / 2) * Math.sin(delta / 2));
  const stationary = () => {
    const narrowest = Math.min(...features.map(({ width }) => width));
    return [
      ...features.flatMap(({ at, width }) => preimages(phase + at, nu).map((u) => ({ u, width }))),
      ...foldsOf(nu).map((u) => ({ u, width: narrowest })),
    ].map(({ u, width }) => ({ at: wrapSigned(u - shift), width: width / (1 + Math.abs(nu)) }));
  };
  return {
    location: mu + shift,
    logPdf,
    normalized: false,
    features: stationary,
    extrema: () =>
      extremaAmong(
        logPdf,
        stationary().map(({ at }) => at),
      ),
  };
}

function extend<Base>(
  extension: Extension,
  base: CircularDistribution<Base>,
  options: { readonly nu: number },
): CircularDistribution<ExtensionParameters<Base>> {
  const law = base as CircularDistribution;
  const mu = centreOf("base", law);
  checkOptions(options, ["nu"]);
  const modes = law.modes();
  const top = law.logPdf(modes[0] ?? mu);
  const logKernel = (delta: number) => law.logPdf(mu + delta) - top;
  const features = [...modes, ...law.antimodes()].map((theta) =>
    featureAt(logKernel, wrapSigned(theta - mu)),
  );
  return circularDistribution({
    family: `${extension} extended ${base.family}`,
    parameters: { base, nu: options.nu },
    ...extendKernel({ logKernel, features }, extension, { mu, nu: options.nu }),
  });
}

/**
 * Turns a symmetric law g(cos u), where u = θ - μ, into the law ∝ g(cos(u + ν sin u)). It is flatter
 * for ν < 0 and sharper for ν > 0, and stays unimodal while |ν| ≤ 1. Abe et al. (2013), eq. 11.
 *
 * @example
 * symmetricExtension(vonMises({ mu: 0, kappa: 2 }), { nu: -0.8 }); // Batschelet's flat-topped law
 */
export function symmetricExtension<Base>(
  base: CircularDistribution<Base>,
  options: { readonly nu: number },
): CircularDistribution<ExtensionParameters<Base>> {
  return extend("symmetric", base, options);
}

/**
 * Turns a symmetric law g(cos u), where u = θ - μ, into the skew law ∝ g(sin(u + ν sin u)). It stays
 * unimodal while |ν| ≤ 1. μ is then neither mode nor mean: at ν = 0 the mode is μ + π/2. Abe et al.
 * (2013), eq. 15.
 *
 * @example
 * asymmetricExtension(wrappedCauchy({ mu: 0, rho: 0.5 }), { nu: 0.8 }).modes();
 */
export function asymmetricExtension<Base>(
  base: CircularDistribution<Base>,
  options: { readonly nu: number },
): CircularDistribution<ExtensionParameters<Base>> {
  return extend("asymmetric", base, options);
}

/**
 * How many modes the extension of a unimodal law has, for any real ν. With h the highest value of
 * u + |ν| sin u on [0, π], it is 2⌈h/π⌉ - 1 for the symmetric one and 2⌈h/π - ½⌉ for the asymmetric.
 * Abe et al. (2013), proposition 1 and the proof of proposition 3, whose statement is misprinted.
 *
 * @example
 * extensionModeCount(3, { extension: "asymmetric" }); // 4
 */
export function extensionModeCount(nu: number, options: { readonly extension: Extension }): number {
  checkOptions(options, ["extension"]);
  const extension = checkChoice("extension", options.extension, ["symmetric", "asymmetric"]);
  const size = Math.abs(checkNumber("nu", nu));
  if (size <= 1) return 1;
  const turns = warp(foldsOf(size)[1], size) / Math.PI;
  return extension === "symmetric"
    ? Math.max(3, 2 * Math.ceil(turns) - 1)
    : 2 * Math.ceil(turns - 0.5);
}
