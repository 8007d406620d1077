import { randomStream } from "@gyrestat/core";
import { fitNormalMixture, marronWand } from "@gyrestat/distributions";
import { logisticModel } from "@gyrestat/inference";
import { type Measurement, race } from "./measure.ts";

export const LINEAR_LAWS: Readonly<Record<string, () => Measurement>> = {
  "normal-mixture"() {
    const x = marronWand("trimodal").sample(10_000, { seed: 1 });
    return race(() => [fitNormalMixture(x, { components: 3, starts: 1 }).logLikelihood], {
      package: "nor1mix",
      data: { x },
      call: "norMixEM(x, 3, tol = 1e-12, maxiter = 1e4, trace = 0)",
      answer: 'attr(result, "loglik")',
    });
  },
  "logistic-model"() {
    const random = randomStream(1);
    const [a, b, c] = [0, 1, 2].map(() => new Float64Array(100_000).map(() => random.normal()));
    const y = a.map((value, i) => Number(random.uniform() < 1 / (1 + Math.exp(b[i] - value))));
    return race(() => logisticModel({ a, b, c }, y).coefficients, {
      package: "stats",
      data: { a, b, c, y },
      call: "glm(y ~ a + b + c, family = binomial)",
      answer: "unname(coef(result))",
    });
  },
};
