import { fftPlan } from "@gyrestat/core";
import { checkChoice, once } from "@gyrestat/core/internal";
import { linearBins } from "../grid/bins.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { polynomialKernel } from "../kernel/kernels.ts";
import { type Grades, gradeSmoother, mergeGrades, type RelativeBoundary } from "./reflection.ts";

/** `binned` moves the grades to a grid; `auto` does so where that saves time. */
export type RelativeComputation = "auto" | "exact" | "binned";

/** Checks the option `computation`. */
export function readComputation(wanted: RelativeComputation = "auto"): RelativeComputation {
  return checkChoice("computation", wanted, ["auto", "exact", "binned"]);
}

const PILOT_POWER = 8;
/** The beta(9, 9) density on [-1, 1], which has the seven derivatives that the theory asks for. */
export const pilotKernel: () => Kernel = once(() => polynomialKernel(PILOT_POWER));
/** A pilot kernel wider than this sees nothing more of [0, 1]. */
export const WIDEST_PILOT = 2;

/** Kernel estimates of Ψℓ = ∫ r⁽ˡ⁾ r, prepared for many pilot bandwidths. */
export interface GradeFunctionals {
  readonly computation: "exact" | "binned";
  /** Σⱼ Σₖ wⱼ wₖ L_g⁽ˡ⁾(Zⱼ - Zₖ) as a function of g, with the terms j = k; eqs. 2.14 and 2.15. */
  readonly estimator: (kernel: Kernel, order: number) => (g: number) => number;
}

export interface FunctionalDesign {
  readonly boundary: RelativeBoundary;
  readonly computation?: RelativeComputation;
  /** Of the grid, if the grades are binned. */
  readonly cells: number;
  /** The size of the reference sample: ranks in it are on a grid already. */
  readonly lattice: number;
}

/** Up to this many distinct grades, the plain double sum is as quick as a transform. */
const DIRECT_UP_TO = 16;
const LARGEST_LATTICE = 2 ** 16;
const LATTICE_SLACK = 1e-9;

/** The weight of the pairs at each lag round a circle of 2 `cells` steps, by FFT. */
function lagWeights(grades: Grades, cells: number, reflected: boolean): Float64Array {
  const size = 2 * cells;
  const bins = linearBins([grades.values], [{ from: 0, to: 1, count: cells + 1 }], grades.weights);
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  re.set(bins);
  if (reflected) bins.forEach((mass, i) => (re[(size - i) % size] += mass));
  const transform = fftPlan(size);
  transform(re, im);
  const divisor = reflected ? 2 * size : size;
  for (let k = 0; k < size; k++) re[k] = (re[k] * re[k] + im[k] * im[k]) / divisor;
  transform(im.fill(0), re);
  // On the line, the lags 1 and -1 are two, though they meet on the circle.
  if (!reflected) re[cells] /= 2;
  return re;
}

/**
 * The sum of an even derivative of the pilot kernel over the lags. It is a polynomial in (d/g)², so
 * running sums of the even powers of the lags d give it in nine terms, for any g up to the widest.
 */
function pilotSums(lags: Float64Array, cells: number, last: number) {
  const terms = PILOT_POWER + 1;
  const moments = new Float64Array(terms * (last + 1));
  moments[0] = lags[0];
  for (let lag = 1; lag <= last; lag++) {
    const square = (lag / cells) ** 2;
    for (let k = 0, term = 2 * lags[lag % lags.length]; k < terms; k++, term *= square) {
      moments[lag * terms + k] = moments[(lag - 1) * terms + k] + term;
    }
  }
  const height = pilotKernel().pdf(0);
  return (order: number, g: number) => {
    const row = terms * Math.min(last, Math.floor(g * cells));
    let total = 0;
    for (let k = 0, binomial = height; k < terms; binomial *= (k - PILOT_POWER) / ++k) {
      let coefficient = binomial;
      for (let i = 0; i < order; i++) coefficient *= 2 * k - i;
      if (coefficient) total += (coefficient * moments[row + k - order / 2]) / g ** (2 * k - order);
    }
    return total;
  };
}

/**
 * Prepares the functionals of some grades. After one autocorrelation each costs O(cells), or O(1) for
 * the pilot kernel. Ranks are on the lattice i/n₀, where that is exact; otherwise the relative error
 * is about (4 / (cells g))². `reflectedPairSums` serves the whole line, so bins again as g changes.
 */
export function gradeFunctionals(grades: Grades, design: FunctionalDesign): GradeFunctionals {
  const { boundary, lattice } = design;
  const wanted = readComputation(design.computation);
  const distinct = mergeGrades(grades);
  const onLattice =
    wanted !== "binned" &&
    lattice <= LARGEST_LATTICE &&
    distinct.values.every((z) => Math.abs(z * lattice - Math.round(z * lattice)) < LATTICE_SLACK);
  const few = distinct.values.length <= DIRECT_UP_TO;
  if (!onLattice && (wanted === "exact" || (wanted === "auto" && few))) {
    return {
      computation: "exact",
      estimator: (kernel, order) => (g) => {
        const f = gradeSmoother(distinct, kernel, g, boundary).derivative(order);
        return distinct.values.reduce((total, z, j) => total + distinct.weights[j] * f(z), 0);
      },
    };
  }

  const cells = onLattice ? lattice : design.cells;
  const lags = lagWeights(distinct, cells, boundary === "reflect");
  const longest = boundary === "reflect" ? Infinity : cells;
  const byMoments = once(() => pilotSums(lags, cells, Math.min(longest, WIDEST_PILOT * cells)));
  return {
    computation: onLattice ? "exact" : "binned",
    estimator(kernel, order) {
      if (kernel === pilotKernel()) return (g) => byMoments()(order, g) / g ** (order + 1);
      const f = kernel.derivative(order);
      return (g) => {
        const last = Math.min(kernel.reach * g * cells, longest);
        const step = 1 / (g * cells);
        let total = 0;
        for (let lag = 1; lag <= last; lag++) total += lags[lag % lags.length] * f(lag * step);
        return (lags[0] * f(0) + 2 * total) / g ** (order + 1);
      };
    },
  };
}
