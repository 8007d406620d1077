import type { Angles, HypothesisTest } from "@gyrestat/core";
import {
  circularLinearCorrelation,
  commonMeanTest,
  commonMedianTest,
  hermansRassonTest,
  rayleighTest,
  symmetryTest,
  vonMisesFitTest,
  wallraffTest,
  watsonTest,
  watsonWheelerTest,
} from "@gyrestat/inference";
import { attempt } from "./attempt.ts";

/** A test that was run, with the library call that redoes it in a notebook. */
export interface TestRun {
  readonly result: HypothesisTest;
  readonly functionName: string;
  readonly call: string;
}

/** Smaller samples are not tested at all. */
const LEAST_TO_TEST = 5;
/** Shape is tested only with this many angles, and only once uniformity is rejected. */
const SHAPE = { least: 10, level: 0.05 };
/** The large-sample test of means needs this many angles in each group. */
const LEAST_FOR_MEANS = 25;

function runEach<Data>(
  tests: Readonly<Record<string, (data: Data) => HypothesisTest>>,
  data: Data,
  argumentList: string,
  warnings: string[],
): TestRun[] {
  return Object.entries(tests).flatMap(([functionName, test]) => {
    const result = attempt(warnings, functionName, () => test(data));
    return result ? { result, functionName, call: `${functionName}(${argumentList})` } : [];
  });
}

/** Tests of uniformity, then of shape, then of association with any values. */
export function testSample(
  sample: Angles,
  values: Float64Array | undefined,
  warnings: string[],
): TestRun[] {
  const n = sample.radians.length;
  if (n < LEAST_TO_TEST) return [];
  const runs = runEach({ rayleighTest, hermansRassonTest, watsonTest }, sample, "sample", warnings);
  const directed = runs.at(0)?.result.pValue ?? 1;
  if (n >= SHAPE.least && directed < SHAPE.level) {
    runs.push(...runEach({ symmetryTest, vonMisesFitTest }, sample, "sample", warnings));
  }
  if (values) {
    const tests = {
      circularLinearCorrelation: (x: Angles) =>
        circularLinearCorrelation(x, values, { missing: "drop" }),
    };
    runs.push(...runEach(tests, sample, 'sample, values, { missing: "drop" }', warnings));
  }
  return runs;
}

/** Tests that groups share a distribution, a centre and a spread. None assumes a family. */
export function compareGroups(samples: readonly Angles[], warnings: string[]): TestRun[] {
  const smallest = Math.min(...samples.map(({ radians }) => radians.length));
  if (samples.length < 2) return [];
  if (smallest < LEAST_TO_TEST) {
    warnings.push(`The groups were not compared, since one has under ${LEAST_TO_TEST} angles.`);
    return [];
  }
  const tests = {
    watsonWheelerTest,
    ...(smallest >= LEAST_FOR_MEANS && { commonMeanTest }),
    commonMedianTest,
    wallraffTest,
  };
  return runEach(tests, samples, "samples", warnings);
}
