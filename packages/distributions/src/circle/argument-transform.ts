import { findRoot, TWO_PI, wrapSigned } from "@gyrestat/core";
import { checkChoice, checkNumber, checkOptions } from "@gyrestat/core/internal";
import type { ScoredKernel } from "../likelihood/family.ts";
import {
  type CircularDefinition,
  type CircularDistribution,
  circularDistribution,
} from "./distribution.ts";
import { extremaAmong } from "./numerical/extrema.ts";
import { solveKepler } from "./numerical/kepler.ts";
import { type Feature, featureAt } from "./numerical/mass.ts";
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

/** A symmetric density up to a factor. Its features must include all its extrema. */
type SymmetricKernel = Pick<ScoredKernel, "logKernel" | "features">;

type Warping = { readonly mu: number; readonly nu: number };

/** Where the base's features come to lie, and its argument, as functions of the offset δ from a mode. */
function transform({ features }: SymmetricKernel, extension: Extension, { mu, nu }: Warping) {
  checkNumber("nu", nu, { min: -LARGEST_NU, max: LARGEST_NU });
  const phase = extension === "symmetric" ? 0 : Math.PI / 2;
  const shift = extension === "symmetric" ? 0 : preimages(phase, nu)[0];
  const stationary: Feature[] = [];
  const add = (u: number, width: number) =>
    stationary.push({ at: wrapSigned(u - shift), width: width / (1 + Math.abs(nu)) });
  for (const { at, width } of features) for (const u of preimages(phase + at, nu)) add(u, width);
  for (const u of foldsOf(nu)) add(u, Math.min(...features.map(({ width }) => width)));
  return {
    shift,
    stationary,
    location: checkNumber("mu", mu) + shift,
    // H - phase as a difference from the mode keeps its digits within a narrow peak.
    argument: (delta: number) =>
      shift === 0
        ? warp(delta, nu)
        : delta + 2 * nu * Math.cos(shift + delta / 2) * Math.sin(delta / 2),
  };
}

/** The definition of the law whose kernel has its argument transformed. */
export function extendKernel(
  base: SymmetricKernel,
  extension: Extension,
  warping: Warping,
): Omit<CircularDefinition<unknown>, "family" | "parameters"> {
  const { location, argument, stationary } = transform(base, extension, warping);
  const logPdf = (delta: number) => base.logKernel(argument(delta));
  return {
    location,
    logPdf,
    normalized: false,
    features: () => stationary,
    extrema: () =>
      extremaAmong(
        logPdf,
        stationary.map(({ at }) => at),
      ),
  };
}

/** The same for a kernel with derivatives, whose first parameter is μ. ν becomes its last. */
export function extendScoredKernel(
  base: Omit<ScoredKernel, "location">,
  extension: Extension,
  warping: Warping,
): ScoredKernel {
  const { location, argument, stationary, shift } = transform(base, extension, warping);
  return {
    location,
    features: stationary,
    logKernel: (delta) => base.logKernel(argument(delta)),
    score(delta, slopes) {
      const value = base.score(argument(delta), slopes);
      slopes[slopes.length - 1] = -slopes[0] * Math.sin(shift + delta);
      slopes[0] *= 1 + warping.nu * Math.cos(shift + delta);
      return value;
    },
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
