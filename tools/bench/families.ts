import { circleGrid, groupedAngles } from "@gyrestat/core";
import { loadDataset } from "@gyrestat/datasets";
import {
  type CircularFit,
  fitJonesPewsey,
  fitSymmetricExtendedJonesPewsey,
  vonMises,
} from "@gyrestat/distributions";
import { type Measurement, race, type RPeer } from "./measure.ts";

/** The density up to its normaliser, at parameters p = (μ, κ, ψ, ν). */
const KERNEL =
  "k <- function(t, p) (1 + tanh(p[2] * p[3]) * cos(t - p[1] + p[4] * sin(t - p[1])))^(1 / p[3])";

/** R's optim from each row of `starts`. A run that meets a value that is not finite is lost. */
function optimPeer(data: RPeer["data"], cost: string, starts: string, hessian: boolean): RPeer {
  return {
    package: "stats",
    data,
    setUp: `${KERNEL}; cost <- ${cost}; starts <- as.matrix(${starts}); free <- seq_len(ncol(starts))
      climb <- function(p) tryCatch(stats::optim(p, cost, method = "L-BFGS-B", lower = c(-pi, 0, -20, -1)[free], upper = c(pi, 10, 20, 1)[free]), error = function(e) list(value = Inf))
      optim <- function(starts) {
        runs <- apply(starts, 1, climb)
        best <- runs[[which.min(sapply(runs, function(run) run$value))]]
        if (${hessian ? "TRUE" : "FALSE"}) optimHess(best$par, cost)
        best
      }`,
    call: "optim(starts)",
    answer: "-result$value",
  };
}

const top = (fit: CircularFit) => [fit.logLikelihood];

export const FAMILIES: Readonly<Record<string, () => Measurement>> = {
  "von-mises-cdf"() {
    const x = circleGrid(10_000);
    return race(() => x.map(vonMises({ mu: 1, kappa: 2 }).cdf), {
      package: "circular",
      data: { x },
      setUp: "x <- circular(x)",
      call: "pvonmises(x, circular(1), 2, from = circular(0))",
    });
  },

  "jones-pewsey-fit"() {
    const table = loadDataset("sids-uk-monthly");
    const years = table.column("year");
    const rows = table.filter((row) => years[row] === 1989);
    const cases = groupedAngles(rows.column("count"), { breaks: rows.column("lower") });
    const cost = `function(p) {
      mass <- mapply(function(a, b) integrate(k, a, b, p = p)$value, head(limits, -1), limits[-1])
      -sum(counts * log(mass / sum(mass)))
    }`;
    const starts = "expand.grid(0.27, 0.4, c(-3, 0.01, 6), c(-0.8, 0, 0.8))";
    return race(
      () => top(fitSymmetricExtendedJonesPewsey(cases)),
      optimPeer({ counts: cases.counts, limits: cases.limits }, cost, starts, false),
      "The four-parameter symmetric family on twelve monthly counts, from nine starts on each side.",
    );
  },

  "jones-pewsey-fit-angles"() {
    const x = loadDataset("cross.beds2").column("angles");
    const cost =
      "function(p) length(x) * log(integrate(k, -pi, pi, p = c(p, 0))$value) - sum(log(k(x, c(p, 0))))";
    return race(
      () => top(fitJonesPewsey(x)),
      optimPeer({ x }, cost, "expand.grid(2.13, 0.9, c(-1, 0.6))", true),
      "The three-parameter family on 104 angles, from two starts on each side, with standard errors.",
    );
  },
};
