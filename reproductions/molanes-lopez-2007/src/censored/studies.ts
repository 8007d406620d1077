import { linearSpace, sum } from "@gyrestat/core";
import { deviationOf, meanOf, sortedQuantile } from "@gyrestat/core/internal";
import {
  censoredRelativeBandwidth,
  censoredRelativeDensity,
  productLimit,
  relativeLikelihoodTest,
  smoothingKernel,
} from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { type ModelName, MODELS } from "../complete/models.ts";
import {
  censoredPairs,
  drawObserved,
  type Losses,
  SMALL_RISK_DESIGN,
  smallRiskCdf,
} from "./designs.ts";

/** The columns of table 1.2. */
export type Spread = Readonly<Record<"min" | "mean" | "median" | "max" | "sd" | "mse", number>>;

function spreadOf(values: Float64Array, truth: number): Spread {
  const sorted = values.toSorted();
  const [min, median, max] = [0, 0.5, 1].map((p) => sortedQuantile(sorted, p));
  const mse = meanOf(values.map((value) => (value - truth) ** 2));
  return { min, mean: meanOf(values), median, max, sd: deviationOf(values), mse };
}

/** Table 1.2. A replicate is the whole experiment, so that its extremes can be compared too. */
export const smallRiskTable: Study<{ samples: number }, Record<string, Spread>> = {
  module: import.meta.url,
  name: "censored-small-risk",
  batchSize: 1,
  prepare:
    ({ samples }) =>
    (random) => {
      const drawn = Array.from({ length: samples }, () =>
        drawObserved(SMALL_RISK_DESIGN, 100, random),
      );
      const rows = Object.entries({ plain: 1, "lai-ying": 3 }).flatMap(([name, minimumRisk]) => {
        const fits = drawn.map((sample) => productLimit(sample, { minimumRisk }));
        return [3, 4, 5, 6].map((time) => {
          const values = Float64Array.from(fits, ({ cdf }) => cdf(time));
          return [`${name}-${time}`, spreadOf(values, smallRiskCdf(time))] as const;
        });
      });
      return Object.fromEntries(rows);
    },
};

/** One row of tables 3.1 to 3.3, for one model. */
export interface CensoredCell extends Losses {
  readonly model: ModelName;
  readonly n: number;
}

/** The weighted integrated squared error of each selector, and the bandwidths behind the last two. */
export interface CensoredErrors {
  readonly RT: number;
  readonly PI: number;
  /** Table 3.3 has no such column, so models (e) to (g) leave this and the next two out. */
  readonly STE?: number;
  /** h_STE / h_PI. */
  readonly ratio?: number;
  /** Whether the equation had no root, so that h_PI stood in. */
  readonly fallback?: boolean;
}

const THESIS = { emptiedRisk: "skip", support: "unit", ties: "upper" } as const;
/** The half-width of each edge of the weight function. */
const EDGE = 0.025;
/** Even nodes for the error. It is smooth, and vanishes at both ends, so few are needed. */
const ERROR_NODES = 65;

/** Tables 3.1 to 3.3: the three selectors on one pair of samples. */
export const censoredErrors: Study<CensoredCell, CensoredErrors> = {
  module: import.meta.url,
  name: "censored-errors",
  batchSize: 50,
  prepare(cell) {
    const model = MODELS[cell.model];
    const draw = censoredPairs(model, cell.n, cell);
    const window = [model.quantile(0.05), model.quantile(0.95)] as const;
    const t = linearSpace(window[0] - EDGE, window[1] + EDGE, ERROR_NODES);
    const ramp = smoothingKernel("biweight").cdf;
    const weights = t.map(
      (x) => (t[1] - t[0]) * ramp((x - window[0]) / EDGE) * ramp((window[1] - x) / EDGE),
    );
    const truth = t.map(model.pdf);
    const solves = cell.model <= "d";
    return (random) => {
      const pair = draw(random);
      const solved = censoredRelativeBandwidth(...pair, {
        ...THESIS,
        window,
        method: solves ? "solve-the-equation" : "plug-in",
      });
      const { ruleOfThumb, plugIn } = solved.pilots ?? {};
      const errorAt = (bandwidth: number) => {
        const fit = censoredRelativeDensity(...pair, {
          ...THESIS,
          bandwidth,
          level: null,
          gridSize: 2,
        });
        return sum(fit.pdf(t).map((value, j) => weights[j] * (value - truth[j]) ** 2));
      };
      const errors = { RT: errorAt(Math.min(1, ruleOfThumb)), PI: errorAt(plugIn) };
      if (!solves) return errors;
      const fallback = solved.status === "fallback";
      return { ...errors, STE: errorAt(solved.value), ratio: solved.value / plugIn, fallback };
    };
  },
};

/** Theorem 4.2.4: the deviance at the true R(1/2) of model (c), with and without its scale. */
export const likelihoodDeviance: Study<
  { n: number; bandwidth: number; fromStart: number },
  { scaled: number; plain: number }
> = {
  module: import.meta.url,
  name: "censored-likelihood",
  batchSize: 50,
  prepare({ n, bandwidth, fromStart }) {
    const draw = censoredPairs(MODELS.c, n, { censored: 0.3, truncated: 0.2, fromStart });
    const value = MODELS.c.cdf(0.5);
    return (random) => {
      const { statistic, scale } = relativeLikelihoodTest(...draw(random), { value, bandwidth });
      // A value outside the hull has an infinite deviance, which JSON cannot hold.
      const scaled = Math.min(statistic, Number.MAX_SAFE_INTEGER);
      return { scaled, plain: scaled / scale };
    };
  },
};
