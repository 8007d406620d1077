import { rStream } from "@gyrestat/core";
import { distanceCovarianceTest } from "@gyrestat/inference";
import type { Adapter, GoldenCase } from "../case.ts";

export const INDEPENDENCE_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "dcov: dCov test, then dCor test, on one stream (claim 40)"({
    input,
    settings,
  }: GoldenCase<{ seed: number; draw: string }, string>) {
    const seed = rStream(input.seed);
    const [rows, columns] = (/(\d+) x (\d+)/.exec(input.draw) ?? []).slice(1).map(Number);
    const replicates = Number(/B = (\d+)/.exec(settings)?.[1]);
    const column = (_: unknown, k: number) =>
      [`x${k}`, new Float64Array(rows).map(() => seed.normal())] as const;
    const [x, y] = [0, 1].map(() => Object.fromEntries(Array.from({ length: columns }, column)));
    const tests = [0, 1].map(() => distanceCovarianceTest(x, y, { replicates, seed }));
    const { statistic, covariance, correlation, varianceX, varianceY } = tests[0];
    return {
      nV2: statistic,
      estimates: [covariance, correlation, varianceX, varianceY],
      p: tests.map(({ pValue }) => pValue),
    };
  },
};
