import { circularSummary, trigonometricMoment } from "@gyrestat/inference";
import { type Adapter, anglesOf, type DataInput, type GoldenCase } from "../case.ts";

export const DESCRIPTIVE_ADAPTERS: Record<string, Adapter> = {
  "descriptive statistics": ({ input }: GoldenCase<DataInput>) => {
    const sample = anglesOf(input);
    const summary = circularSummary(sample);
    const moments = (central: boolean) =>
      [1, 2, 3].map((order) => {
        const { cos, sin } = trigonometricMoment(sample, { order, central });
        return [cos, sin];
      });
    return {
      ...summary,
      mean: summary.meanDirection,
      median: summary.medianDirection,
      meanResultantLength: summary.resultantLength,
      sd: summary.standardDeviation,
      moments: moments(false),
      centralMoments: moments(true),
    };
  },
};
