import { vonMises } from "@gyrestat/distributions";
import { medianDirection } from "@gyrestat/inference";
import { type Measurement, race } from "./measure.ts";

export function circularMedian(): Measurement {
  const x = vonMises({ mu: 1, kappa: 2 }).sample(10_000, { seed: 1 });
  return race(() => [medianDirection(x) ?? NaN], {
    package: "circular",
    data: { x },
    setUp: "x <- circular(x)",
    call: "median.circular(x)",
    answer: "result %% (2 * pi)",
  });
}
