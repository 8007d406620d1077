import { randomStream } from "@gyrestat/core";
import { productLimit } from "@gyrestat/nonparametrics";
import { type Measurement, race } from "./measure.ts";

const ROWS = 100_000;

/** Both sides give the curve, its Greenwood errors and log-log limits, and are compared at 50 times. */
function productLimitCase(): Measurement {
  const random = randomStream(1);
  const draws = (f: (i: number) => number) => new Float64Array(ROWS).map((_, i) => f(i));
  const entry = draws(() => Math.max(0, random.uniform() - 0.3));
  const exit = draws((i) => entry[i] - Math.log(random.uniform()));
  const event = draws(() => Number(random.uniform() < 0.7));
  const at = Float64Array.from({ length: 50 }, (_, k) => (k + 1) / 10);
  function ours() {
    const fit = productLimit({ entry, exit, event }, { riskInterval: "open" });
    return [...at.map(fit.survival), ...at.map((time) => fit.interval(time).lower)];
  }
  return race(ours, {
    package: "survival",
    data: { entry, exit, event, at },
    call: 'survfit(Surv(entry, exit, event) ~ 1, conf.type = "log-log", timefix = FALSE)',
    answer: "with(summary(result, times = at), c(surv, lower))",
  });
}

export const SURVIVAL: Readonly<Record<string, () => Measurement>> = {
  "product-limit": productLimitCase,
};
