import { clusterSamples } from "@gyrestat/models";
import type { Study } from "@gyrestat/reproduction";
import { clusterCaseSamples, isTrueGrouping } from "../designs/clustering.ts";

/** Table 3.2, repeated: whether a cut into three clusters puts all 15 samples in their true groups. */
export const clusterRecovery: Study<{ design: string; n: number }, boolean> = {
  module: import.meta.url,
  name: "cluster-recovery",
  batchSize: 10,
  prepare:
    ({ design, n }) =>
    (random) =>
      isTrueGrouping(clusterSamples(clusterCaseSamples(design, n, random), { clusters: 3 }).labels),
};
