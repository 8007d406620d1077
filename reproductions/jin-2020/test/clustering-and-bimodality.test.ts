import { randomStream, sum, TWO_PI } from "@gyrestat/core";
import { curveDensity } from "@gyrestat/models";
import { expect, it } from "vitest";
import {
  bimodalityEvidence,
  CLUSTER_CASES,
  clusterCaseSamples,
  clusterRecovery,
  isTrueGrouping,
  standInRimCurves,
} from "../src/index.ts";

it("the mixtures of table 3.1 have the modes that theory gives them", () => {
  const modes = (law) => {
    const at = (i) => law.pdf((TWO_PI * (i + 0.3)) / 360);
    return Array.from({ length: 360 }, (_, i) => i).filter(
      (i) => at(i) > at(i - 1) && at(i) > at(i + 1),
    ).length;
  };
  expect(CLUSTER_CASES["case-1"].map(modes)).toEqual([2, 2, 3]);
  // Equal components 2δ apart have two modes if κ sin² δ > cos δ: at δ = π/6, from κ = 3.46.
  expect(CLUSTER_CASES["case-3"].map(modes)).toEqual([2, 1, 3]);
});

it("a case has 15 different samples, and samples of five angles are too small to group", () => {
  const samples = Object.values(clusterCaseSamples("case-2", 20, randomStream(1)));
  expect(new Set(samples.map(sum)).size).toBe(15);
  expect(isTrueGrouping([..."000001111122222"].map(Number))).toBe(true);
  expect(clusterRecovery.prepare({ design: "case-2", n: 5 })(randomStream(1), 0)).toBe(false);
});

it("the stand-in curves vary more in scale than in shape within a group", () => {
  const curves = standInRimCurves(randomStream(1));
  expect([curves.length, curves[0].length]).toEqual([100, 180]);
  const group = curves.filter((_, i) => i % 3 === 0);
  const ratio = (values) => Math.max(...values) / Math.min(...values);
  expect(ratio(group.map(sum))).toBeGreaterThan(
    ratio(group.map((curve) => curveDensity(curve).values[0])),
  );
});

it("the evidence for two modes grows with their distance", () => {
  const [near, far] = [2, 10].map((mu2) => {
    const cell = {
      mixture: { mu1: 1, mu2, sigma: 2, p: 0.5 },
      n: 100,
      chain: { chains: 1, warmup: 300, draws: 2000 },
    };
    return bimodalityEvidence.prepare(cell)(randomStream(1), 0);
  });
  expect(near).toBeLessThan(1);
  expect(far).toBeGreaterThan(10);
});
