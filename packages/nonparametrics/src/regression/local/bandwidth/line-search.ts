import { indexOfMin } from "@gyrestat/core/internal";
import { searchBandwidth, type SearchOptions } from "../../../bandwidth/search.ts";
import { bandwidthResult, type PredictorBandwidth, type RegressionBandwidth } from "./result.ts";

/** Cross-validation of a single smoothing parameter. */
export interface LineProblem extends Pick<PredictorBandwidth, "name" | "parameter"> {
  readonly criterion: (value: number) => number;
  readonly computation: RegressionBandwidth["computation"];
  readonly range: readonly [number, number];
  /** The nearest value that the parameter can take, if it moves in steps. */
  readonly round?: (value: number) => number;
  /** What the smooth end of the range stands for. */
  readonly limit?: number;
}

/** The shared bandwidth search, for a parameter that may move in steps or run to infinity. */
export function searchLine(problem: LineProblem, options: SearchOptions): RegressionBandwidth {
  const { name, parameter, range, round = (value) => value, limit } = problem;
  const method = "cross-validation";
  const tried = new Map<number, number>();
  function criterion(at: number) {
    const value = round(at);
    const height = tried.get(value) ?? problem.criterion(value);
    tried.set(value, Number.isNaN(height) ? Infinity : height);
    return height;
  }
  const found = searchBandwidth({ parameter: "h", method, criterion, range }, options);
  const bandwidths = Float64Array.from(tried.keys()).sort();
  const curve = { bandwidths, criterion: bandwidths.map(criterion) };

  let { value, status } = found;
  if (problem.round) {
    // Refinement cannot follow a staircase, so the lowest step that was seen wins.
    const best = bandwidths.length - 1 - indexOfMin(curve.criterion.toReversed());
    value = bandwidths[best];
    status = value === round(range[1]) ? "upper-bound" : "interior";
    if (value === round(range[0])) status = "lower-bound";
  } else if (limit !== undefined && criterion(range[1]) <= criterion(value)) {
    [value, status] = [limit, "upper-bound"];
  }
  const warnings = status === "interior" && !problem.round ? found.warnings : [];
  return bandwidthResult(method, [{ name, parameter, value, status }], {
    criterion: criterion(value),
    computation: problem.computation,
    curve,
    warnings,
  });
}
