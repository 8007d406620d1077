import { normalCdf } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";
import {
  type Alternative,
  type AlternativeOptions,
  sidedPValue,
} from "../hypothesis/alternative.ts";
import { asymptotic, exact, type Significance } from "../hypothesis/report.ts";
import { type NullLaw, tailsOf } from "../laws/null-law.ts";
import { LINEAR_TEST_OPTIONS, type LinearTestOptions } from "../hypothesis/routes.ts";

export interface RankTestOptions
  extends LinearTestOptions<"exact" | "asymptotic" | "permutation">, AlternativeOptions {
  /** Whether the normal approximation moves the statistic by 1/2 towards its mean. Default true. */
  readonly continuityCorrection?: boolean;
}

export const RANK_TEST_OPTIONS: readonly (keyof RankTestOptions)[] = [
  ...LINEAR_TEST_OPTIONS,
  "alternative",
  "continuityCorrection",
];

export function byExactLaw(law: NullLaw, statistic: number, side: Alternative): Significance {
  return exact(sidedPValue(tailsOf(law, statistic), side));
}

/** The p-value of a count that exceeds its mean by `excess`, by the normal law. */
export function byNormalLaw(
  excess: number,
  variance: number,
  side: Alternative,
  { continuityCorrection = true }: Pick<RankTestOptions, "continuityCorrection">,
): Significance {
  if (typeof continuityCorrection !== "boolean") {
    rejectArgument("continuityCorrection", "true or false", continuityCorrection);
  }
  const tail = (beyond: number) =>
    variance > 0 ? normalCdf(((continuityCorrection ? 0.5 : 0) - beyond) / Math.sqrt(variance)) : 1;
  return asymptotic(sidedPValue({ lower: tail(-excess), upper: tail(excess) }, side));
}
