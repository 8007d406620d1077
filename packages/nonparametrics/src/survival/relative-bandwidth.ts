import { gridEvaluator, linearSpace, trigonometricSums } from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkCount,
  checkNumber,
  checkOptions,
  formatNumber,
  once,
  zeroHarmonics,
} from "@gyrestat/core/internal";
import { type Bandwidth, ruleBandwidth } from "../bandwidth/bandwidth.ts";
import { solveBandwidth } from "../bandwidth/solve.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type KernelInput, smoothingKernel } from "../kernel/kernels.ts";
import { BERNSTEIN_COMPONENTS, bernsteinMixture } from "../relative/bernstein.ts";
import { readRelativeKernel } from "../relative/curves.ts";
import type { Grades } from "../relative/reflection.ts";
import { amiseBandwidth, canonicalScale, type Selection } from "../relative/selection.ts";
import {
  NODES,
  type Placement,
  PLACEMENT_OPTIONS,
  type PlacementOptions,
  placeSamples,
  ramp,
  varianceCoefficients,
} from "./placement.ts";
import type { SurvivalInput } from "./sample.ts";

/** h_RT, h_PI and h_STE of Molanes López (2007), section 3.1.2. */
export type CensoredRelativeSelector = "rule-of-thumb" | "plug-in" | "solve-the-equation";

export interface CensoredSmoothingOptions extends PlacementOptions {
  /** Default: that of an earlier selection, or `gaussian`. The selectors' pilots are Gaussian whatever this is. */
  readonly kernel?: KernelInput;
  /** The range of t whose error the bandwidth minimises. Default: the middle 90% of the mass. */
  readonly window?: readonly [number, number];
  /** Beta densities in the Bernstein reference. Default 14. */
  readonly components?: number;
}

export const CENSORED_SMOOTHING_OPTIONS: readonly (keyof CensoredSmoothingOptions)[] = [
  ...PLACEMENT_OPTIONS,
  "kernel",
  "window",
  "components",
];

export interface CensoredRelativeBandwidthOptions extends CensoredSmoothingOptions {
  /** Default `rule-of-thumb`. */
  readonly method?: CensoredRelativeSelector;
}

/** A bandwidth on the scale of t, with the integrals behind it. */
export interface CensoredRelativeBandwidth extends Selection {
  /** The kernel that it was chosen for. */
  readonly kernel?: string;
}

/** These three are shares of the support, from section 3.1.3. */
const RISK_BANDWIDTH = 0.1;
const WINDOW_EDGE = 0.025;
const WINDOW_SHARES = [0.05, 0.95];
/** The search for a root starts here, for the Gaussian kernel. */
const LEAST_BANDWIDTH = 0.005;
/** Bounds the length of the series. */
const LEAST_PILOT = 1e-4;
/** A Gaussian term has fallen under 1e-13 of r″ when πkg reaches this. */
const SERIES_REACH = 8.5;
/** R(K″) for the Gaussian kernel. */
const CURVATURE_ROUGHNESS = 3 / (8 * Math.sqrt(Math.PI));

function readWindow(
  { grades, step, mass, end }: Placement,
  given: CensoredSmoothingOptions["window"],
) {
  if (given === undefined) {
    return WINDOW_SHARES.map((share) => grades.values.find((u) => step(u) >= share * mass) ?? 1);
  }
  const from = checkNumber("window[0]", given?.[0], { min: 0, below: end });
  return [from / end, checkNumber("window[1]", given[1], { above: from, max: 1 }) / end];
}

/** The weighted integrals that every selector starts from, for the density of places. */
export function referenceIntegrals(
  placement: Placement,
  options: CensoredSmoothingOptions,
): {
  readonly integral: (f: (node: number) => number) => number;
  /** ∫ σ² w. */
  readonly variance: number;
  readonly warnings: readonly string[];
  /** ∫ b⁽ⁱ⁾ b⁽ʲ⁾ w, for the Bernstein reference b. */
  readonly product: (i: number, j: number) => number;
} {
  const nodes = linearSpace(0, 1, NODES);
  const [from, to] = readWindow(placement, options.window);
  const weights = nodes.map((u, j) => {
    const width = (j === 0 || j === NODES - 1 ? 0.5 : 1) / (NODES - 1);
    return width * ramp((u - from) / WINDOW_EDGE) * ramp((to - u) / WINDOW_EDGE);
  });
  const integral = (f: (node: number) => number) =>
    weights.reduce((total, weight, j) => (weight > 0 ? total + weight * f(j) : total), 0);
  const components = checkCount("components", options.components ?? BERNSTEIN_COMPONENTS, 5);
  const mixture = bernsteinMixture(linearSpace(0, 1, components + 1).map(placement.step));
  const derivatives = [0, 1, 2, 3, 4].map((order) =>
    once(() => {
      const f = mixture.derivative(order);
      return nodes.map((u, j) => weights[j] && f(u));
    }),
  );
  const coefficients = varianceCoefficients(placement, RISK_BANDWIDTH);
  const density = derivatives[0]();
  return {
    integral,
    variance: integral((j) => {
      const [a, b] = coefficients.at(nodes[j]);
      return density[j] * (a + b * density[j]);
    }),
    warnings: coefficients.warnings(nodes.filter((_, j) => weights[j] * density[j] > 0)),
    product(i, j) {
      const [f, g] = [derivatives[i](), derivatives[j]()];
      return integral((node) => f[node] * g[node]);
    },
  };
}

const halfCircle = once(() => gridEvaluator(2 * (NODES - 1)));

/**
 * r″ at the nodes, for any Gaussian bandwidth from `least` up. Reflected at both ends the estimate
 * is a cosine series, so after one pass over the grades each bandwidth costs one small FFT.
 */
function curvatures({ values, weights }: Grades, least: number): (g: number) => Float64Array {
  const orderFor = (g: number) => Math.ceil(SERIES_REACH / (Math.PI * g));
  const angles = values.map((u) => Math.PI * u);
  const sums = trigonometricSums(angles, orderFor(least), weights).cos;
  return (g) => {
    const series = zeroHarmonics(Math.min(sums.length - 1, orderFor(g)));
    for (let k = 1; k < series.cos.length; k++) {
      const square = (Math.PI * k) ** 2;
      series.cos[k] = -2 * sums[k] * square * Math.exp((-square * g * g) / 2);
    }
    return halfCircle().evaluate(series)[0];
  };
}

/** A bandwidth wider than the support smooths no more, so it is cut to that and flagged. */
export function withinSupport(method: string, h: number, end: number): Bandwidth {
  if (h > 0 && h <= end) return ruleBandwidth("h", method, h);
  const reason =
    h > end ? "finds too little structure to bound h" : "finds no variance in its window";
  const warning = `The ${method} selector ${reason}, so the whole support, ${formatNumber(end)}, stands in.`;
  return ruleBandwidth("h", method, end, warning);
}

/** Chooses the bandwidth for samples that are already placed. */
export function selectRelativeBandwidth(
  placement: Placement,
  kernel: Kernel,
  method: CensoredRelativeSelector,
  options: CensoredSmoothingOptions,
): CensoredRelativeBandwidth {
  checkChoice("The selector", method, ["rule-of-thumb", "plug-in", "solve-the-equation"]);
  const { end, facts } = placement;
  const { integral, variance, product, warnings } = referenceIntegrals(placement, options);
  const noise = variance / facts.comparisonSize;
  const optimal = (curvature: number) => end * amiseBandwidth(kernel, noise, curvature);
  const [curvature, cross] = [product(2, 2), product(2, 4)];
  const rule = optimal(curvature);
  // The bias of the squared r″ cancels if the cross term is negative, and is minimised otherwise.
  const g = Math.min(
    1,
    (((cross < 0 ? -1 : 5 / 2) * CURVATURE_ROUGHNESS * noise) / cross) ** (1 / 7),
  );
  const pilots = {
    variance: variance / end,
    curvature: curvature / end ** 5,
    cross: cross / end ** 7,
    ruleOfThumb: rule,
  };
  const finish = (found: Selection, more = {}) =>
    asResult({
      ...found,
      kernel: kernel.name,
      pilots: { ...pilots, ...more },
      warnings: [...found.warnings, ...warnings],
    });
  if (method === "rule-of-thumb" || !(g > 0)) return finish(withinSupport(method, rule, end));

  const widening = canonicalScale(kernel) / canonicalScale(smoothingKernel("gaussian"));
  const range = [Math.min(LEAST_BANDWIDTH * end * widening, rule / 4), end] as const;
  const pilotFor = (h: number) => g * (h / rule) ** (5 / 7);
  const bend = curvatures(
    placement.grades,
    method === "plug-in" ? g : Math.max(pilotFor(range[0]), LEAST_PILOT),
  );
  const update = (h: number) => {
    const values = bend(pilotFor(h));
    return optimal(integral((node) => values[node] ** 2));
  };
  const plugIn = withinSupport("plug-in", update(rule), end);
  const more = { g: g * end, plugIn: plugIn.value };
  if (method === "plug-in") return finish(plugIn, more);
  const fallback = { name: "the plug-in bandwidth", value: () => plugIn.value };
  // At a larger root the reflected pilot has flattened the curve, and iteration moves away from it.
  return finish(solveBandwidth({ method, update, range, root: "smallest", fallback }), more);
}

/**
 * A bandwidth for {@link censoredRelativeDensity}, which minimises an estimate of the weighted
 * asymptotic error (3.11). `rule-of-thumb` takes the curvature from a mixture of beta densities,
 * `plug-in` from a kernel estimate, and `solve-the-equation` ties that estimate's bandwidth to h and
 * takes the smallest root. O(n log n). Molanes López (2007), section 3.1.2.
 *
 * @example
 * censoredRelativeBandwidth(women, men, { method: "plug-in", start: 816 }).value;
 */
export function censoredRelativeBandwidth(
  reference: SurvivalInput,
  comparison: SurvivalInput,
  options: CensoredRelativeBandwidthOptions = {},
): CensoredRelativeBandwidth {
  checkOptions(options, [...CENSORED_SMOOTHING_OPTIONS, "method"]);
  const kernel = readRelativeKernel(options.kernel ?? "gaussian");
  const placement = placeSamples(reference, comparison, options);
  return selectRelativeBandwidth(placement, kernel, options.method ?? "rule-of-thumb", options);
}
