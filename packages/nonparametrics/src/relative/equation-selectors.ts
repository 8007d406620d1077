import { checkChoice } from "@gyrestat/core/internal";
import { sampleQuantile } from "@gyrestat/distributions";
import { ruleBandwidth } from "../bandwidth/bandwidth.ts";
import { readRange } from "../bandwidth/search.ts";
import { solveBandwidth } from "../bandwidth/solve.ts";
import { lineSample } from "../density/line/line-sample.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { smoothingKernel } from "../kernel/kernels.ts";
import { gradeFunctionals, pilotKernel, WIDEST_PILOT } from "./functionals.ts";
import type { GradedSamples } from "./grades.ts";
import type { RelativeBoundary } from "./reflection.ts";
import {
  amiseBandwidth,
  bernsteinReference,
  canonicalScale,
  noiseOf,
  pilotRule,
  type Selector,
  type SelectorOptions,
  usualRange,
} from "./selection.ts";

/** The grid has this many cells to the least bandwidth tried, within limits. */
const CELLS = { perBandwidth: 5, least: 2 ** 10, most: 2 ** 17 };

function referenceRule(data: GradedSamples, kernel: Kernel, options: SelectorOptions): number {
  const { functional } = bernsteinReference(data, options.components);
  return Math.min(1, amiseBandwidth(kernel, noiseOf(data, functional(0)), functional(4)));
}

/** Equation 2.11 with the functionals of the Bernstein reference. */
export const ruleOfThumb: Selector = (data, kernel, options) =>
  ruleBandwidth("h", "rule-of-thumb", referenceRule(data, kernel, options));

/** What the two equations share: functionals of the grades, and the search for a root. */
function prepare(
  data: GradedSamples,
  kernel: Kernel,
  options: SelectorOptions,
  usual: RelativeBoundary,
) {
  const range = readRange("h", options.range, () => usualRange(data));
  const wanted = Math.max(CELLS.perBandwidth / range[0], data.facts.comparisonSize);
  const { estimator, computation } = gradeFunctionals(data.grades, {
    boundary: checkChoice("functionalBoundary", options.functionalBoundary ?? usual, [
      "reflect",
      "none",
    ]),
    computation: options.computation,
    cells: Math.min(CELLS.most, Math.max(CELLS.least, 2 ** Math.ceil(Math.log2(wanted)))),
    lattice: data.facts.referenceSize,
  });
  function solve(method: string, update: (h: number) => number, pilots: Record<string, number>) {
    const flat = update(range[1]) >= range[1];
    const fallback = flat
      ? { name: "the upper end, for a curve with no sign of curvature,", value: () => range[1] }
      : { name: "the rule of thumb", value: () => referenceRule(data, kernel, options) };
    return { ...solveBandwidth({ method, update, range, fallback }, options), pilots, computation };
  }
  return { estimator, solve };
}

/** h_SJ2 on smooth grades and h_SJ1 on empirical ones; Molanes López (2007), section 2.3.2. */
export const sheatherJones: Selector = (data, kernel, options) => {
  const { estimator, solve } = prepare(data, kernel, options, "reflect");
  const pilot = pilotKernel();
  const reference = bernsteinReference(data, options.components);
  const pilots: Record<string, number> = { gR: reference.cdfBandwidth };
  for (const order of [0, 4, 6, 8]) pilots[`referencePsi${order}`] = reference.functional(order);
  for (const order of [2, 4, 6]) {
    const next = pilots[`referencePsi${order + 2}`];
    const g = pilotRule(pilot, order, next)(noiseOf(data, pilots.referencePsi0));
    pilots[`g${order}`] = g;
    pilots[`psi${order}`] = estimator(pilot, order)(g);
  }

  const [psi0, psi4] = [0, 4].map((order) => estimator(pilot, order));
  const [gamma1, gamma2] = [pilotRule(pilot, 0, pilots.psi2), pilotRule(pilot, 4, pilots.psi6)];
  const update = (h: number) => {
    // The noise at which h would be the AMISE bandwidth gives the pilots γ₁(h) and γ₂(h).
    const noise = (h / canonicalScale(kernel)) ** 5 * Math.abs(pilots.psi4);
    return amiseBandwidth(kernel, noiseOf(data, psi0(gamma1(noise))), psi4(gamma2(noise)));
  };
  return solve("sheather-jones", update, pilots);
};

/** The smaller of the standard deviation and Hazen's quartile range over 1.349, unless that is 0. */
export function robustScale(values: Float64Array): number {
  const deviation = lineSample({ values, n: values.length, missing: 0 }).deviation();
  const [lower, upper] = sampleQuantile(values, [0.25, 0.75], { type: 5 });
  return Math.min(deviation, (upper - lower) / 1.349 || deviation);
}

/** b_3c of Ćwik and Mielniczuk (1993), with the constants of Molanes López (2007), section 2.3.2. */
export const cwikMielniczuk: Selector = (data, kernel, options) => {
  const method = "cwik-mielniczuk";
  const scale = robustScale(data.grades.values);
  if (scale === 0) {
    const warning = `The grades do not vary, so the rule of thumb stands in for ${method}.`;
    return ruleBandwidth("h", method, referenceRule(data, kernel, options), warning);
  }
  const { estimator, solve } = prepare(data, kernel, options, "none");
  const gaussian = smoothingKernel("gaussian");
  const n = data.facts.comparisonSize;
  const pilots: Record<string, number> = {};
  for (const [order, factor] of [
    [0, 1.781],
    [4, 1.2407],
    [6, 1.2304],
  ]) {
    pilots[`g${order}`] = factor * scale * n ** (-1 / (order + 3));
    pilots[`psi${order}`] = estimator(gaussian, order)(pilots[`g${order}`]);
  }

  // The printed constant is for the Epanechnikov kernel.
  const toEpanechnikov = canonicalScale(smoothingKernel("epanechnikov")) / canonicalScale(kernel);
  const factor = 0.7694 * Math.abs(pilots.psi4 / pilots.psi6) ** (1 / 7);
  const psi4 = estimator(gaussian, 4);
  const update = (h: number) => {
    const g = Math.min(WIDEST_PILOT, factor * (toEpanechnikov * h) ** (5 / 7));
    return amiseBandwidth(kernel, noiseOf(data, pilots.psi0), psi4(g));
  };
  return solve(method, update, pilots);
};
