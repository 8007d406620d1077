import { GyrestatError, type Result, sum } from "@gyrestat/core";
import { asResult, checkChoice, checkOptions, rejectArgument } from "@gyrestat/core/internal";
import { type LikelihoodFit, shareData } from "./fit.ts";

/** A fit of one family or of a mixture. */
export type RankableFit = Pick<LikelihoodFit, "n" | "logLikelihood" | "aic" | "bic"> & {
  readonly family?: string;
  readonly components?: readonly unknown[];
  readonly collapsed?: boolean;
};

export interface RankedFit<Fit> {
  readonly name: string;
  readonly freeParameters: number;
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  /** How far its criterion is above the best. Under 2 is little evidence against it. */
  readonly difference: number;
  /** exp(-difference / 2), scaled to sum to 1. */
  readonly weight: number;
  readonly fit: Fit;
}

export interface FitRanking<Fit> extends Result<"fit-ranking"> {
  readonly criterion: "aic" | "bic";
  /** Best first. Collapsed fits are left out, with a warning. */
  readonly ranking: readonly RankedFit<Fit>[];
}

export interface RankingOptions {
  /** Default `aic`. */
  readonly criterion?: "aic" | "bic";
}

const nameOf = ({ family, components }: RankableFit) =>
  family ?? `mixture of ${components?.length} von Mises`;

/**
 * Ranks fits to the same data by AIC or BIC. Give a list, or an object whose keys name them.
 *
 * @example
 * rankFits([fitVonMises(headings), fitVonMisesMixture(headings)]).ranking[0].fit;
 */
export function rankFits<Fit extends RankableFit>(
  fits: readonly Fit[] | Readonly<Record<string, Fit>>,
  options: RankingOptions = {},
): FitRanking<Fit> {
  checkOptions(options, ["criterion"]);
  const criterion = checkChoice("criterion", options.criterion ?? "aic", ["aic", "bic"]);
  const entries = Object.entries<Fit>((fits ?? {}) as Record<string, Fit>).map(([key, fit]) => {
    if (typeof fit?.aic !== "number") rejectArgument(`fits[${key}]`, "a fit", fit);
    return { name: Array.isArray(fits) ? nameOf(fit) : key, fit };
  });
  if (entries.length === 0) rejectArgument("fits", "one or more fits", "empty");
  const stranger = entries.find(({ fit }) => !shareData(fit, entries[0].fit));
  if (stranger) {
    throw new GyrestatError(
      "invalid-argument",
      `Likelihoods compare only on the same data, but ${stranger.name} and ${entries[0].name} were fitted to different values, weights or classes.`,
    );
  }
  const sound = entries
    .filter(({ fit }) => !fit.collapsed)
    .sort((a, b) => a.fit[criterion] - b.fit[criterion]);
  const differences = sound.map(({ fit }) => fit[criterion] - sound[0].fit[criterion]);
  const odds = differences.map((difference) => Math.exp(-difference / 2));
  return asResult({
    kind: "fit-ranking",
    criterion,
    ranking: sound.map(({ name, fit }, i) => ({
      name,
      freeParameters: Math.round(fit.aic / 2 + fit.logLikelihood),
      logLikelihood: fit.logLikelihood,
      aic: fit.aic,
      bic: fit.bic,
      difference: differences[i],
      weight: odds[i] / sum(odds),
      fit,
    })),
    warnings: entries
      .filter(({ fit }) => fit.collapsed)
      .map(({ name }) => `${name} is left out: it collapsed onto a few observations.`),
  });
}
