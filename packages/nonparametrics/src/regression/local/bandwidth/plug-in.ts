import { sum } from "@gyrestat/core";
import { indexOfMin, polynomialValue } from "@gyrestat/core/internal";
import type { Kernel } from "../../../kernel/kernel.ts";
import { smoothingKernel } from "../../../kernel/kernels.ts";
import type { RegressionSample } from "../input/sample.ts";
import { coefficientOf, gainOf, type Local, varianceOf } from "../smoother/exact.ts";
import { localModel, type LocalModel } from "../smoother/model.ts";
import { productSmoothing } from "../smoother/product-kernel.ts";
import { smoothersOf } from "../smoother/smoothers.ts";
import { NORMAL } from "../solver/families.ts";
import { polynomialGeometry, polynomialTerms } from "../solver/geometry.ts";
import { leastSquaresSolver } from "../solver/least-squares.ts";

const QUARTIC_TERMS = 5;
/** The constants of Ruppert, Sheather and Wand (1995). */
const TRIMMED_ROWS = 0.01;
const TRUNCATED_RANGE = 0.05;
const MOST_BLOCKS = 5;
const ROWS_PER_BLOCK = 20;
const VARIANCE_PILOT =
  (4 * (0.5 + 2 * Math.SQRT2 - (4 / 3) * Math.sqrt(3))) / Math.sqrt(2 * Math.PI);
/** Residuals under this share of the response's sum of squares are rounding noise. */
const NOISE = 1e-22;

/** Quartics through blocks of equal count, with x in units of its range. */
function blockQuartics({ columns, response, n }: RegressionSample) {
  const [x] = columns;
  const range = x[n - 1] - x[0];
  const solve = leastSquaresSolver(QUARTIC_TERMS);
  let [from, to] = [0, n];
  const geometry = polynomialGeometry(
    columns,
    polynomialTerms([true], 4),
    (_, __, into, widths) => {
      into.count = to - from;
      into.kernel.fill(1, 0, into.count);
      for (let i = from; i < to; i++) into.rows[i - from] = i;
      widths[0] = x[to - 1] - x[from] || range;
    },
  );
  return (blocks: number) => {
    const size = Math.floor(n / blocks);
    let [squares, theta22, theta24, explained] = [0, 0, 0, 0];
    for (let block = 0; block < blocks; block++) {
      [from, to] = [block * size, block === blocks - 1 ? n : (block + 1) * size];
      const window = geometry([x[(from + to) >> 1]]);
      const { coefficients: b, residuals } = solve(window, { response });
      const stretch = (range / window.units[1]) ** 2;
      const second = [2 * b[2], 6 * b[3], 12 * b[4]].map((value) => value * stretch);
      const fourth = 24 * b[4] * stretch ** 2;
      const u = window.design[1];
      for (let i = 0; i < window.count; i++) {
        const curvature = polynomialValue(second, u[i]);
        squares += residuals[i] ** 2;
        explained += (response[from + i] - b[0]) ** 2;
        theta22 += (curvature * curvature) / n;
        theta24 += (curvature * fourth) / n;
      }
    }
    const variance = squares > NOISE * explained ? squares / (n - QUARTIC_TERMS * blocks) : NaN;
    return { blocks, squares, variance, theta22, theta24 };
  };
}

/** García-Portugués (2023), eq. 4.21, with x in units of its range. */
function optimalBandwidth(kernel: Kernel, variance: number, theta22: number, n: number): number {
  return ((kernel.roughness * variance) / (kernel.secondMoment ** 2 * theta22 * n)) ** (1 / 5);
}

/** From one global quartic: García-Portugués (2023), section 4.3.1. NaN if that fits exactly. */
export function ruleOfThumb({ sample }: LocalModel, kernel: Kernel): number {
  const { variance, theta22 } = blockQuartics(sample)(1);
  return sample.margins[0].range * optimalBandwidth(kernel, variance, theta22, sample.n);
}

function trimmed(sample: RegressionSample): RegressionSample {
  const cut = Math.floor(TRIMMED_ROWS * sample.n);
  const n = sample.n - 2 * cut;
  const [x, response] = [sample.columns[0], sample.response].map((all) =>
    all.subarray(cut, cut + n),
  );
  const margins = [{ ...sample.margins[0], sorted: x, range: x[n - 1] - x[0] }];
  return { ...sample, columns: [x], response, margins, n, totalWeight: n };
}

/**
 * The direct plug-in of Ruppert, Sheather and Wand (1995). Quartics in blocks, as many as Mallows'
 * Cp asks for, give the bandwidths at which a local cubic estimates the curvature and a local line the
 * variance. NaN if a stage finds no noise or no curvature.
 */
export function directPlugIn(model: LocalModel, kernel: Kernel): number {
  const sample = trimmed(model.sample);
  const { n, response } = sample;
  const { range, sorted: x } = sample.margins[0];
  if (range === 0) return NaN;
  const most = Math.max(1, Math.min(Math.floor(n / ROWS_PER_BLOCK), MOST_BLOCKS));
  const quartics = blockQuartics(sample);
  const fits = Array.from({ length: most }, (_, k) => quartics(k + 1));
  const mallows = fits.map(
    ({ squares, blocks }) => squares / fits[most - 1].variance + 2 * QUARTIC_TERMS * blocks,
  );
  if (!mallows.every(Number.isFinite)) return NaN;
  const { variance, theta24 } = fits[indexOfMin(mallows)];

  function overRows(degree: number, h: number, measures: ((local: Local) => number)[]) {
    const pilot = localModel(sample, NORMAL, { degree, computation: model.computation });
    const smoothing = productSmoothing(sample, { kernel: smoothingKernel("gaussian") }, [
      h * range,
    ]);
    return smoothersOf(pilot)(smoothing).overRows(measures);
  }

  const constant = (theta24 < 0 ? 3 / 8 : 15 / 16) / Math.sqrt(Math.PI);
  const g = ((constant * variance) / (Math.abs(theta24) * n)) ** (1 / 7);
  if (!Number.isFinite(g)) return NaN;
  // Where a lone row cannot fix a cubic, it adds no curvature.
  const [curvature] = overRows(3, g, [(local) => 2 * range ** 2 * coefficientOf(local, 2) || 0]);
  let theta22 = 0;
  for (let i = 0; i < n; i++) {
    const inside = Math.min(x[i] - x[0], x[n - 1] - x[i]) >= TRUNCATED_RANGE * range;
    if (inside) theta22 += curvature[i] ** 2 / n;
  }

  const lambda = (VARIANCE_PILOT * (variance / (theta22 * n)) ** 2) ** (1 / 9);
  if (!Number.isFinite(lambda)) return NaN;
  const spread = (local: Local) => varianceOf(local, 0, local.source.weights);
  const [fitted, leverage, squaredWeights] = overRows(1, lambda, [coefficientOf, gainOf, spread]);
  let squares = 0;
  for (let i = 0; i < n; i++) squares += (response[i] - fitted[i]) ** 2;
  const noise = squares / (n - 2 * sum(leverage) + sum(squaredWeights));
  return range * optimalBandwidth(kernel, noise, theta22, n);
}
