import type { Bandwidth } from "@gyrestat/nonparametrics";
import type { FileAnalysis } from "./analyze-file.ts";
import { type SampleAnalysis, significantModes } from "./analyze-sample.ts";
import type { TestRun } from "./tests.ts";

const ANALYSIS_FORMAT_VERSION = 1;

const SUMMARY_FIELDS = [
  "n",
  "missing",
  "meanDirection",
  "medianDirection",
  "resultantLength",
  "standardDeviation",
  "concentration",
] as const;

const choice = ({ parameter, value, method, status }: Bandwidth) => ({
  parameter,
  value,
  method,
  status,
});

const testJson = ({ result }: TestRun) => {
  const { test, nullHypothesis, statistic, pValue, method, warnings } = result;
  return { test, nullHypothesis, statistic, pValue, method, warnings };
};

function sampleJson(analysis: SampleAnalysis) {
  const { summary, meanInterval, families, density, regression, regressionMap, map, warnings } =
    analysis;

  const modesByRing = (of: typeof map) =>
    of?.rings.map(({ bandwidth, modes }) => ({ bandwidth, modes }));
  return {
    ...Object.fromEntries(SUMMARY_FIELDS.map((field) => [field, summary[field]])),
    meanInterval: meanInterval
      ? {
          level: meanInterval.level,
          lower: meanInterval.lower,
          upper: meanInterval.upper,
          width: meanInterval.width,
        }
      : null,
    tests: analysis.tests.map(testJson),
    families: families.map(({ name, fit }) => ({
      family: name,
      parameters: fit.kind === "circular-fit" ? fit.parameters : { components: fit.components },
      standardErrors: fit.kind === "circular-fit" ? fit.standardErrors : null,
      logLikelihood: fit.logLikelihood,
      aic: fit.aic,
      warnings: fit.warnings,
    })),
    density: density
      ? {
          bandwidth: choice(density.bandwidth),
          significantModes: significantModes(analysis),
          rings: modesByRing(map),
        }
      : null,
    regression: regression
      ? {
          n: regression.n,
          method: regression.method,
          bandwidth: choice(regression.bandwidth),
          crossValidation: regression.crossValidation,
          rings: modesByRing(regressionMap),
          angles: [...regression.angles],
          estimate: [...regression.estimate],
        }
      : null,
    warnings,
  };
}

/** What `analyze --json` prints. An unbounded number becomes null, and a warning says why. */
export function analysisJson({ overall, timestamps, groups, comparisons }: FileAnalysis): object {
  return {
    formatVersion: ANALYSIS_FORMAT_VERSION,
    frame: overall.summary.frame,
    timestamps: timestamps ?? null,
    calms: overall.calms,
    ...sampleJson(overall),
    comparisons: comparisons.map(testJson),
    groups: groups.map((analysis) => ({
      group: analysis.group,
      calms: analysis.calms,
      ...sampleJson(analysis),
    })),
  };
}
