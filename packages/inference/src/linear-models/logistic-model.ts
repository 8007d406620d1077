import { GyrestatError, type Result } from "@gyrestat/core";
import {
  asResult,
  checkOptions,
  quote,
  rejectArgument,
  SAMPLE_OPTIONS,
  softplus,
} from "@gyrestat/core/internal";
import { normal } from "@gyrestat/distributions";
import type { Labels } from "../input/labels.ts";
import { meanOf } from "../input/weights.ts";
import { orthonormalBasis } from "./basis.ts";
import {
  levelsOf,
  type ModelOptions,
  type Predictors,
  readDesign,
  readVariable,
} from "./design.ts";
import { climb } from "./logistic-climb.ts";
import {
  describeTerms,
  type ModelFit,
  type ModelIntervals,
  predictorAt,
  reachOf,
} from "./terms.ts";

export interface LogisticModelOptions extends ModelOptions {
  /** The response whose probability is modelled. Default: 1, true, or the later of two labels. */
  readonly success?: string | number | boolean;
}

/** A logistic model fitted by maximum likelihood. Its coefficients are on the scale of log odds. */
export interface LogisticModel extends Result<"logistic-model">, ModelFit {
  /** The response whose probability `fitted` and `predict` give. */
  readonly success: string;
  /** The signed roots of each observation's share of the deviance. */
  readonly residuals: Float64Array;
  /**
   * Whether a hyperplane parts the two responses, perhaps with ties on it. The likelihood then has no
   * maximum, and some coefficients are only on their way to infinity.
   */
  readonly separated: boolean;
  readonly converged: boolean;
  readonly iterations: number;
  /** Predicted probabilities, with Wald's limits for their log odds. Refused if `separated`. */
  intervals(at: Predictors, options?: { readonly level?: number }): ModelIntervals;
}

const logistic = (t: number) => 1 / (1 + Math.exp(-t));

/** The response as 0 and 1, and the name of 1. */
function readResponse(y: Labels, options: LogisticModelOptions) {
  const { values, levels } = readVariable("y", y, options);
  const present = [...new Set(values)].filter((value) => !Number.isNaN(value));
  const names = levels
    ? levelsOf({ name: "y", values: Float64Array.from(present), levels })
    : present.sort((a, b) => a - b).map(String);
  if (names.length > 2) {
    throw new GyrestatError(
      "invalid-value",
      `y must take two values, but it takes ${names.length}, such as ${names.slice(0, 3).join(", ")}.`,
    );
  }
  const success = String(options.success ?? names.at(-1));
  if (names.length === 2 && !names.includes(success))
    rejectArgument("success", names.map(quote).join(" or "), options.success);
  const code = levels ? levels.indexOf(success) : Number(success);
  return {
    success,
    response: values.map((value) => (Number.isNaN(value) ? NaN : Number(value === code))),
  };
}

/**
 * The logistic model P(y = 1) = 1 / (1 + exp(-β₀ - β₁x₁ - ...)), by maximum likelihood.
 * García-Portugués (2023), eq. B.10. The response takes two values: numbers, booleans or labels.
 * Predictors, weights and aliased columns are as in `linearModel`. O(np²) for each of a few steps.
 *
 * @example
 * const fit = logisticModel({ dose, sex }, died);
 * fit.terms; // log odds ratios, with Wald's tests and intervals
 * fit.predict({ dose: [2, 4], sex: ["F", "F"] });
 */
export function logisticModel(
  x: Predictors,
  y: Labels,
  options: LogisticModelOptions = {},
): LogisticModel {
  checkOptions(options, [...SAMPLE_OPTIONS, "intercept", "level", "success"]);
  const { success, response } = readResponse(y, options);
  const design = readDesign(x, response, options);
  const { n, intercept } = design;
  if (design.response.every((value) => value === design.response[0])) {
    throw new GyrestatError(
      "degenerate-sample",
      "y takes only one value, so there is nothing to explain.",
    );
  }
  const signs = design.response.map((value) => 2 * value - 1);
  const plain = orthonormalBasis(design, design.columns, intercept);
  const { kept } = plain;
  const { basis: weighted, logits, deviance, ...outcome } = climb(design, plain, signs);
  // Without a maximum the last weights mean nothing.
  const basis = outcome.converged ? weighted : plain;
  const solution = {
    basis,
    coefficients: basis.solver.fit(logits).coefficients,
    variance: outcome.converged ? 1 : null,
    reference: normal({ mu: 0, sigma: 1 }),
  };
  const described = describeTerms(design, solution, options.level);
  const fault = outcome.separated
    ? "The predictors separate the two responses, so the likelihood has no maximum and there are no standard errors."
    : `Newton's method had not converged after ${outcome.iterations} iterations.`;
  if (!outcome.converged) described.warnings.push(fault);
  const share = intercept ? meanOf(design, design.response) : 0.5;
  return asResult({
    kind: "logistic-model",
    success,
    ...described,
    ...outcome,
    deviance,
    nullDeviance: -2 * n * (share * Math.log(share) + (1 - share) * Math.log1p(-share)),
    logLikelihood: -deviance / 2,
    aic: deviance + 2 * kept.length,
    bic: deviance + Math.log(n) * kept.length,
    fitted: logits.map(logistic),
    residuals: logits.map((t, i) => signs[i] * Math.sqrt(2 * softplus(-signs[i] * t))),
    predict: (at) => predictorAt(solution, design.columnsAt(at)).estimate.map(logistic),
    intervals(at, settings = {}) {
      checkOptions(settings, ["level"]);
      if (!outcome.converged) throw new GyrestatError("degenerate-sample", fault);
      const reach = reachOf(solution, settings.level ?? described.level);
      const predictor = predictorAt(solution, design.columnsAt(at));
      const errors = predictor.leverages().map(Math.sqrt);
      const [lower, estimate, upper] = [-reach, 0, reach].map((side) =>
        predictor.estimate.map((t, i) => logistic(t + side * errors[i])),
      );
      return { estimate, lower, upper };
    },
  });
}
