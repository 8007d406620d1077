import type { NumericInput, Result, RowFacts } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { smoothingKernel } from "../../kernel/kernels.ts";
import { stagedFunctional } from "./functionals.ts";
import { readLineSample } from "./line-sample.ts";
import { reflectedPairSums } from "./pair-sums.ts";
import { type Bounds, readBounds } from "./reflection.ts";
import { type LineSelectorOptions, prepareSelection } from "./selection.ts";

export interface DensityFunctionalOptions extends LineSelectorOptions {
  /** The even r of ψᵣ. */
  readonly order: number;
  /** The pilot g. Default: the one of least asymptotic MSE, found in `stages` stages. */
  readonly bandwidth?: number;
  /** Reflects the sample at the finite ones, so that an edge does not count as curvature. */
  readonly bounds?: Bounds;
}

export interface DensityFunctional extends Result<"density-functional">, RowFacts {
  readonly order: number;
  /** ψ̂ᵣ. */
  readonly value: number;
  /** (-1)^(r/2) ψ̂ᵣ, which estimates the integral of the squared derivative of order r / 2. */
  readonly roughness: number;
  readonly bandwidth: number;
  readonly kernel: string;
  readonly computation: "exact" | "binned";
}

/** The Hermite sums of higher orders cancel. */
const HIGHEST_ORDER = 20;

/**
 * Estimates ψᵣ = ∫ f⁽ʳ⁾ f by the mean of L_g⁽ʳ⁾(Xᵢ - Xⱼ) over all pairs, with i = j;
 * García-Portugués (2023), eq. 2.28. ψ₀ is ∫ f², and ψ₄ is the curvature ∫ f″².
 *
 * @example
 * densityFunctional(durations, { order: 4 }).value;
 */
export function densityFunctional(
  data: NumericInput,
  options: DensityFunctionalOptions,
): DensityFunctional {
  checkOptions(options, [
    ...SAMPLE_OPTIONS,
    ...(["order", "bandwidth", "bounds", "kernel", "spread", "stages", "computation"] as const),
  ]);
  const order = checkNumber("order", checkCount("order", options.order, 0), { max: HIGHEST_ORDER });
  if (order % 2 === 1) rejectArgument("order", "even, since the odd functionals are 0", order);
  const kernel = smoothingKernel(options.kernel ?? "gaussian");
  if (order > 0 && order >= kernel.smoothness) {
    rejectArgument("kernel", `one with ${order} continuous derivatives`, kernel.name);
  }
  const sample = readLineSample(data, options);
  const pairs = reflectedPairSums(sample, readBounds(options.bounds, sample), options.computation);

  function choosePilot() {
    const { selection, warnings } = prepareSelection(sample, "plug-in", {
      ...options,
      bounds: undefined,
    });
    const stages = checkCount("stages", options.stages ?? 2);
    const next = stagedFunctional(selection, order + 2, stages - 1).value;
    const power = (-2 * kernel.derivative(order)(0)) / (kernel.secondMoment * next * sample.size);
    if (!(power > 0)) rejectArgument("bandwidth", `given for the ${kernel.name} kernel`, undefined);
    return { bandwidth: selection.sigma * power ** (1 / (order + 3)), warnings };
  }
  const { bandwidth, warnings } =
    options.bandwidth === undefined
      ? choosePilot()
      : { bandwidth: checkNumber("bandwidth", options.bandwidth, { above: 0 }), warnings: [] };
  const value = pairs.functional(order, bandwidth, kernel);
  return asResult({
    kind: "density-functional",
    order,
    value,
    roughness: order % 4 === 0 ? value : -value,
    bandwidth,
    kernel: kernel.name,
    computation: pairs.computation,
    n: sample.n,
    missing: sample.missing,
    warnings,
  });
}
