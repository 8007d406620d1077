import { loadDataset } from "@gyrestat/datasets";
import {
  censoredRelativeBandwidth,
  censoredRelativeDensity,
  nelsonAalen,
  productLimit,
  quasiIndependenceTest,
  relativeLikelihood,
  type RiskOptions,
  survivalSample,
} from "@gyrestat/nonparametrics";
import type { Adapter, GoldenCase } from "../case.ts";

/** The rows are in words, such as "age>ageentry; age>=816, ...; gender=2". */
interface Input {
  readonly data: string;
  readonly rows: string;
}

/** Those who were followed for some time: the gender that the case names, then the other. */
function samplesOf({ data, rows }: Input) {
  const table = loadDataset(data);
  const [entry, exit, event, gender] = ["ageentry", "age", "death", "gender"].map((name) =>
    table.column(name),
  );
  const named = Number(/gender=(\d)/.exec(rows)?.[1]);
  const start = /age>=(\d+)/.exec(rows)?.[1];
  return [true, false].map((wanted) => {
    const keep = (_: number, i: number) => exit[i] > entry[i] && (gender[i] === named) === wanted;
    const columns = {
      entry: entry.filter(keep),
      exit: exit.filter(keep),
      event: event.filter(keep),
    };
    return survivalSample(columns, { start: start === undefined ? undefined : Number(start) });
  });
}

type Times = GoldenCase<Input, { t: number[] }>;

function plainEstimates({ input, settings: { t } }: Times) {
  const [sample] = samplesOf(input);
  return {
    F: t.map(productLimit(sample).cdf),
    cumhaz: t.map(nelsonAalen(sample).cumulativeHazard),
  };
}

function variants({ input, settings: { t } }: Times) {
  const cdf = (options: RiskOptions) => t.map(productLimit(samplesOf(input)[0], options).cdf);
  return {
    plain: cdf({}),
    skip: cdf({ emptiedRisk: "skip" }),
    laiYingMinRisk3: cdf({ minimumRisk: 3 }),
  };
}

function tsai({ input }: GoldenCase<Input>) {
  const { concordance, statistic } = quasiIndependenceTest(samplesOf(input)[0], { ties: "ignore" });
  return { K: concordance, T: statistic };
}

function relativeDensity({
  input,
  settings,
}: GoldenCase<Input, { t: number[]; h: number; note: string }>) {
  const [reference, comparison] = samplesOf(input);
  const [from, to] = (/q=\(([\d.]+),([\d.]+)\)/.exec(settings.note) ?? []).slice(1).map(Number);
  const thesis = { emptiedRisk: "skip", support: "unit", ties: "upper" } as const;
  const [rule, plugIn, solved] = (["rule-of-thumb", "plug-in", "solve-the-equation"] as const).map(
    (method) =>
      censoredRelativeBandwidth(reference, comparison, { ...thesis, method, window: [from, to] }),
  );
  return {
    r: censoredRelativeDensity(reference, comparison, { ...thesis, bandwidth: settings.h }).pdf(
      settings.t,
    ),
    intSigma2w: plugIn.pilots?.variance,
    intB2sqw: plugIn.pilots?.curvature,
    intB2B4w: plugIn.pilots?.cross,
    g: plugIn.pilots?.g,
    hRT: rule.value,
    hPI: plugIn.value,
    hSTEroots: solved.roots,
  };
}

function likelihood({
  input,
  settings,
}: GoldenCase<Input, { t: number; h0: number; h1: number; kernel: "biweight" }>) {
  const [reference, comparison] = samplesOf(input);
  const { t: at, h0, h1, kernel } = settings;
  const fit = relativeLikelihood(reference, comparison, {
    at,
    bandwidth: [h0, h1],
    kernel,
    emptiedRisk: "keep",
  });
  return {
    theta: fit.estimate,
    eta: fit.time,
    d2OverD1: fit.scale,
    ellAtHalf: fit.deviance(0.5),
    ci95: [fit.interval.lower, fit.interval.upper],
  };
}

export const SURVIVAL_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "plain product-limit cdf (1.6) and Nelson-Aalen": plainEstimates,
  "product-limit variants where the risk set dies out": variants,
  "Tsai quasi-independence statistic": tsai,
  "LTRC relative density (3.1) and h_RT, h_PI, h_STE": relativeDensity,
  "empirical likelihood for R(t)": likelihood,
};
