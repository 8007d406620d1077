import { fileURLToPath } from "node:url";
import { beta, weibull } from "@gyrestat/distributions";
import {
  type RelativeBandwidthOptions,
  relativeDensity,
  relativeDensityBandwidth,
} from "@gyrestat/nonparametrics";
import { type Measurement, race } from "./measure.ts";

/** No package has these selectors, so the baseline is their definition, written in plain R. */
const DEFINITIONS = fileURLToPath(
  new URL("../../../reproductions/molanes-lopez-2007/peer/complete-selectors.R", import.meta.url),
);

/** Model (c) of Molanes López (2007), whose table 2.3 times the first two selectors below. */
function samples(n0: number, n1: number) {
  const law = weibull({ shape: 3, scale: 2 });
  const grades = beta({ a: 4, b: 5 }).sample(n1, { seed: 2 });
  return { x0: law.sample(n0, { seed: 1 }), x1: grades.map((p) => law.quantile(p)) };
}

function againstDefinition(
  data: ReturnType<typeof samples>,
  ours: () => ArrayLike<number>,
  call: string,
  note = "",
): Measurement {
  const setUp = `source(${JSON.stringify(DEFINITIONS)})`;
  const baseline = "The baseline is our own vectorised R code for the definition, not a package.";
  const measured = race(
    ours,
    { package: "stats", data, setUp, call },
    `${baseline} ${note}`.trim(),
  );
  return { ...measured, peer: "the definition, in plain R" };
}

function selector(n: number, options: RelativeBandwidthOptions, call: string, note?: string) {
  const data = samples(n, n);
  const ours = () => [relativeDensityBandwidth(data.x0, data.x1, options).value];
  return againstDefinition(data, ours, call, note);
}

const ONE_ROOT = "It finds one root in a given bracket, where we scan for all.";

export const RELATIVE_CURVES: Readonly<Record<string, () => Measurement>> = {
  "relative-sheather-jones": () =>
    selector(
      400,
      { functionalBoundary: "none" },
      "sheather_jones(smooth_grades(x0, x1), 400)",
      ONE_ROOT,
    ),
  "relative-cwik-mielniczuk": () =>
    selector(
      400,
      { method: "cwik-mielniczuk" },
      "cwik_mielniczuk(rank_grades(x0, x1), 400)",
      ONE_ROOT,
    ),
  "relative-smooth-bootstrap": () =>
    selector(
      200,
      { method: "smooth-bootstrap", replicates: 200 },
      "smooth_bootstrap(x0, x1, 200)",
      "Each side draws its own 200 resamples, so the answers differ by chance.",
    ),
  "relative-density"() {
    const data = samples(100_000, 100_000);
    const options = { bandwidth: 0.02, kernel: "gaussian", grades: "empirical" } as const;
    const ours = () =>
      relativeDensity(data.x0, data.x1, { ...options, gridSize: 201, level: null }).density;
    return race(ours, {
      package: "stats",
      data,
      setUp: "mirrored <- function(z) c(-z, z, 2 - z)",
      call: "density(mirrored(ecdf(x0)(x1)), bw = 0.02, from = 0, to = 1, n = 1001)",
      answer: "3 * result$y[seq(1, 1001, by = 5)]",
    });
  },
};
