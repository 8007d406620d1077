import { formatNumber } from "@gyrestat/core/internal";
import { loadDataset } from "@gyrestat/datasets";
import { fitVonMisesMixture } from "@gyrestat/distributions";
import { type Measurement, race } from "./measure.ts";

/** Ten starts for each number of components, under the peer's stopping rule. */
const WORK = {
  components: [1, 2, 3, 4],
  starts: 10,
  maxIterations: 100,
  tolerance: Math.sqrt(Number.EPSILON),
};

export const MIXTURES: Readonly<Record<string, () => Measurement>> = {
  "von-mises-mixture"() {
    const x = loadDataset("dragonfly").column("orientation");
    const ours = () => fitVonMisesMixture(x, WORK).candidates.map((fit) => fit.logLikelihood);
    const peer = {
      package: "movMF",
      data: { x },
      setUp:
        "set.seed(1); u <- cbind(cos(x), sin(x)); movMF <- function(u, ks, ...) lapply(ks, movMF::movMF, x = u, ...)",
      call: "movMF(u, 1:4, nruns = 10)",
      // The peer's densities are relative to the uniform law.
      answer: "sapply(result, logLik) - length(x) * log(2 * pi)",
    };
    return race(ours, peer, (answer, theirs) => {
      const gains = theirs.map((value, k) => formatNumber(answer[k] - value, 2));
      return `With 1 to 4 components, our log-likelihoods less the peer's are ${gains.join(", ")}.`;
    });
  },
};
