import { fftPlan } from "@gyrestat/core";
import { checkChoice } from "@gyrestat/core/internal";
import { linearBins } from "../grid/bins.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type Grades, gradeSmoother, mergeGrades, type RelativeBoundary } from "./reflection.ts";

/** `binned` moves the grades to a grid; `auto` does so where that saves time. */
export type RelativeComputation = "auto" | "exact" | "binned";

/** Checks the option `computation`. */
export function readComputation(wanted: RelativeComputation = "auto"): RelativeComputation {
  return checkChoice("computation", wanted, ["auto", "exact", "binned"]);
}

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
const DIRECT_UP_TO = 32;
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
 * Prepares the functionals of some grades. After one autocorrelation each costs O(cells). Ranks are
 * on the lattice i/n₀, where that is exact; otherwise the relative error is of order (cells g)⁻².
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
  return {
    computation: onLattice ? "exact" : "binned",
    estimator(kernel, order) {
      const f = kernel.derivative(order);
      return (g) => {
        const last = Math.min(kernel.reach * g * cells, boundary === "reflect" ? Infinity : cells);
        const step = 1 / (g * cells);
        let total = 0;
        for (let lag = 1; lag <= last; lag++) total += lags[lag % lags.length] * f(lag * step);
        return (lags[0] * f(0) + 2 * total) / g ** (order + 1);
      };
    },
  };
}
