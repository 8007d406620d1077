import { exponential, normal } from "@gyrestat/distributions";
import {
  andersonDarlingTest,
  bootstrap,
  kolmogorovSmirnovTest,
  linearGoodnessOfFitTest,
  mannWhitneyTest,
  normalityTest,
} from "@gyrestat/inference";
import { type HypothesisTest, rStream, sum } from "@gyrestat/core";
import { type Measurement, race } from "./measure.ts";

const standard = normal({ mu: 0, sigma: 1 });

/** A test of two normal samples of size n, compared by its p-value. */
function pValueRace(
  n: number,
  ours: (x: Float64Array, y: Float64Array) => HypothesisTest,
  call: string,
  peer = "stats",
): Measurement {
  const [x, y] = [1, 2].map((seed) => standard.sample(n, { seed }));
  return race(() => [ours(x, y).pValue], {
    package: peer,
    data: { x, y },
    call,
    answer: "result$p.value",
  });
}

export const LINEAR_TESTS: Readonly<Record<string, () => Measurement>> = {
  "kolmogorov-smirnov-exact": () =>
    pValueRace(
      2000,
      (x) => kolmogorovSmirnovTest(x, standard),
      'ks.test(x, "pnorm", exact = TRUE)',
    ),
  "kolmogorov-smirnov-two-sample": () =>
    pValueRace(300, kolmogorovSmirnovTest, "ks.test(x, y, exact = TRUE)"),
  "mann-whitney-exact": () => pValueRace(100, mannWhitneyTest, "wilcox.test(x, y, exact = TRUE)"),
  "mann-whitney-large": () => pValueRace(100_000, mannWhitneyTest, "wilcox.test(x, y)"),
  "shapiro-wilk": () => pValueRace(5000, (x) => normalityTest(x), "shapiro.test(x)"),
  "anderson-darling": () =>
    pValueRace(100_000, (x) => andersonDarlingTest(x, standard), 'ad.test(x, "pnorm")', "goftest"),
  "bootstrap-bca"() {
    const x = exponential({ rate: 1 }).sample(500, { seed: 1 });
    const ours = () => {
      const { lower, upper } = bootstrap(x, { statistic: (values) => sum(values) / values.length });
      return [lower, upper];
    };
    const call = 'boot.ci(boot(x, function(x, i) mean(x[i]), R = 9999), type = "bca")';
    return race(
      ours,
      { package: "boot", data: { x }, call, answer: "result$bca[4:5]" },
      "The resamples differ.",
    );
  },
  "bootstrap-test-of-fit"() {
    const x = exponential({ rate: 1 }).sample(100, { seed: 1 });
    const options = { family: "exponential", statistic: "cramer-von-mises" } as const;
    return race(() => linearGoodnessOfFitTest(x, { ...options, seed: rStream(1) }).resampled, {
      package: "boot",
      data: { x },
      setUp:
        "w2 <- function(x) sum((pexp(sort(x), 1 / mean(x)) - (1:100 - 0.5) / 100)^2) + 1 / 1200",
      call: 'boot({ set.seed(1); x }, w2, R = 999, sim = "parametric", ran.gen = function(x, rate) rexp(100, rate), mle = 1 / mean(x))',
      answer: "result$t",
    });
  },
};
