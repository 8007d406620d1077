import { randomStream } from "@gyrestat/core";
import { correlation, distanceCovarianceTest } from "@gyrestat/inference";
import { type Measurement, race } from "./measure.ts";

function pairs(n: number) {
  const random = randomStream(1);
  const x = new Float64Array(n).map(() => random.normal());
  return { x, y: x.map((value) => value / 4 + Math.abs(value) + random.normal()) };
}

function distanceTest(n: number, dimension: number): Measurement {
  const { x, y } = pairs(n * dimension);
  const [left, right] = [x, y].map((values) => ({ rows: n, columns: dimension, values }));
  return race(() => [distanceCovarianceTest(left, right, { replicates: 999 }).statistic], {
    package: "energy",
    data: { x, y },
    setUp: `x <- matrix(x, ${n}, byrow = TRUE); y <- matrix(y, ${n}, byrow = TRUE)`,
    call: "dcov.test(x, y, R = 999)",
    answer: "unname(result$statistic)",
  });
}

export const INDEPENDENCE: Readonly<Record<string, () => Measurement>> = {
  kendall() {
    const { x, y } = pairs(10_000);
    return race(() => [correlation(x, y, { method: "kendall" })], {
      package: "stats",
      data: { x, y },
      call: 'cor(x, y, method = "kendall")',
    });
  },
  "distance-covariance-test": () => distanceTest(1000, 1),
  "distance-covariance-test-small": () => distanceTest(200, 1),
  "distance-covariance-test-vectors": () => distanceTest(1000, 5),
};
