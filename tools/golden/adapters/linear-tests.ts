import { type HypothesisTest, type RandomStream, rStream } from "@gyrestat/core";
import { loadDataset } from "@gyrestat/datasets";
import {
  fitNormalMixture,
  gamma,
  normal,
  type NormalMixtureParameters,
  poisson,
} from "@gyrestat/distributions";
import {
  type Alternative,
  andersonDarlingLaw,
  andersonDarlingTest,
  correlationTest,
  cramerVonMisesLaw,
  cramerVonMisesTest,
  kolmogorovSmirnovTest,
  linearGoodnessOfFitTest,
  mannWhitneyTest,
  normalityTest,
  runsTest,
  signedRankTest,
} from "@gyrestat/inference";
import { type Adapter, type GoldenCase, mapValues } from "../case.ts";
import { Reshaped } from "../compare.ts";
import { lastMeasurements } from "./relative-curves.ts";

type Pair = [statistic: number, pValue: number];
type Seeded<Value = unknown> = GoldenCase<{ seed: number; draw: string }, string, Value>;
type WithReplicates = { firstReplicates: number[] };

const ASYMPTOTIC = { pValueMethod: "asymptotic" } as const;

const pairOf = ({ statistic, pValue }: HypothesisTest): Pair => [statistic, pValue];

function bySide(test: (options: { alternative: Alternative }) => HypothesisTest) {
  const sides = { "two.sided": "two-sided", less: "less", greater: "greater" } as const;
  return mapValues(sides, (alternative) => pairOf(test({ alternative })));
}

function rankCorrelations(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  kendall: "exact" | "asymptotic",
) {
  const routes = { kendall, spearman: "asymptotic" } as const;
  return mapValues(routes, (pValueMethod, name) => {
    const { correlation, pValue } = correlationTest(x, y, {
      method: name as keyof typeof routes,
      pValueMethod,
    });
    return [correlation, pValue];
  });
}

/** The samples of R calls such as "rnorm(100, 2, 0.5), then rnorm(100, -2, 1)". */
function drawsOf(calls: string, seed: RandomStream): Float64Array[] {
  const laws = {
    norm: (mu: number, sigma: number) => normal({ mu, sigma }),
    gamma: (shape: number) => gamma({ shape, rate: 1 }),
    pois: (lambda: number) => poisson({ lambda }),
  };
  return [...calls.matchAll(/r(\w+)\(([^)]*)\)( twice)?/g)].flatMap(([, name, list, twice]) => {
    const [n, first, second] = (list.match(/-?[\d.]+/g) ?? []).map(Number);
    const law = laws[name as keyof typeof laws](first, second);
    return Array.from({ length: twice ? 2 : 1 }, () => law.sample(n, { seed }));
  });
}

/** Rows such as "rows 51-100" of a column. */
function rowsOf(column: Float64Array, rows: string): Float64Array {
  const [from, to] = (rows.match(/\d+/g) ?? []).map(Number);
  return column.subarray(from - 1, to);
}

const replicatesOf = (settings: string) => Number(/B = (\d+)/.exec(settings)?.[1]);

export const LINEAR_TESTS_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "pCvM: CvM null cdf": ({ input }: GoldenCase<{ x: number[] }>) => ({
    limit: input.x.map(cramerVonMisesLaw().cdf),
    n20: input.x.map(cramerVonMisesLaw({ n: 20 }).cdf),
  }),
  "pAD: AD null cdf (Marsaglia and Marsaglia 2004)": ({ input }: GoldenCase<{ z: number[] }>) => ({
    limit: input.z.map(andersonDarlingLaw().cdf),
    n20: input.z.map(andersonDarlingLaw({ n: 20 }).cdf),
  }),
  "one-sample: [statistic, p] against N(0,1)"({
    input: { x },
    value,
  }: GoldenCase<{ x: number[] }, string, { ad: Pair }>) {
    const law = normal({ mu: 0, sigma: 1 });
    const named = ([statistic, pValue]: Pair) => ({ statistic, "AD p": pValue });
    const actual = {
      ks: bySide((side) => kolmogorovSmirnovTest(x, law, side)),
      cvm: pairOf(cramerVonMisesTest(x, law)),
      ad: named(pairOf(andersonDarlingTest(x, law))),
    };
    return new Reshaped(actual, { ...value, ad: named(value.ad) });
  },
  "discrete: [statistic, p] against Poisson(5) on 0..20 (claim 31)"({
    input,
    value,
  }: GoldenCase<{ counts: number[] }, string, Record<string, Pair>>) {
    const x = input.counts.flatMap((count, k) => new Array<number>(count).fill(k));
    const tests = { ks: kolmogorovSmirnovTest, W2: cramerVonMisesTest, A2: andersonDarlingTest };
    const named = ([statistics, p]: Pair) => ({ statistics, p });
    const actual = mapValues(tests, (test) =>
      named(pairOf(test(x, poisson({ lambda: 5 }), ASYMPTOTIC))),
    );
    return new Reshaped(actual, mapValues(value, named));
  },
  "normality: [statistic, p] for Sepal.Length, Sepal.Width (all rows) and Sepal.Width (rows 1-50)"({
    input,
  }: GoldenCase<{ data: string; column: string[] }>) {
    const [first, second] = input.column.map((name) => loadDataset(input.data).column(name));
    const methods = {
      lilliefors: "lilliefors",
      cvm: "cramer-von-mises",
      ad: "anderson-darling",
      shapiroFrancia: "shapiro-francia",
      shapiroWilk: "shapiro-wilk",
    } as const;
    return [first, second, rowsOf(second, "rows 1-50")].map((x) =>
      mapValues(methods, (method) => pairOf(normalityTest(x, { method, ...ASYMPTOTIC }))),
    );
  },
  "boot-exp: bootstrap CvM test of exponentiality (claim 33)"({
    input,
    settings,
    value,
  }: Seeded<WithReplicates>) {
    const seed = rStream(input.seed);
    const { statistic, resampled, pValue } = linearGoodnessOfFitTest(drawsOf(input.draw, seed)[0], {
      family: "exponential",
      statistic: "cramer-von-mises",
      replicates: replicatesOf(settings),
      pValueRule: "strict",
      seed,
    });
    return {
      T: statistic,
      firstReplicates: resampled.slice(0, value.firstReplicates.length),
      p: pValue,
    };
  },
  "boot-mix: EM fit and first bootstrap CvM replicates (claim 33)"({
    input,
    value,
  }: Seeded<WithReplicates>) {
    const seed = rStream(input.seed);
    const parts = drawsOf(input.draw, seed);
    const plainEm = { components: parts.length, method: "nor1mix" } as const;
    const { statistic, resampled, parameters } = linearGoodnessOfFitTest(
      parts.flatMap((part) => [...part]),
      {
        family: (values) => fitNormalMixture(values, plainEm),
        statistic: "cramer-von-mises",
        replicates: value.firstReplicates.length,
        seed,
      },
    );
    const { components } = parameters as NormalMixtureParameters;
    return {
      ...mapValues({ mean: "mu", sd: "sigma", weight: "weight" } as const, (key) =>
        components.map((one) => one[key]),
      ),
      T: statistic,
      firstReplicates: resampled,
    };
  },
  "two-sample: [statistic, p] without ties, exact laws": ({
    input: { x, y },
  }: GoldenCase<{ x: number[]; y: number[] }>) => ({
    ks: bySide((side) => kolmogorovSmirnovTest(x, y, side)),
    mannWhitney: bySide((side) => mannWhitneyTest(x, y, side)),
    signedRank: bySide((side) => signedRankTest(x, y, side)),
    cvm: cramerVonMisesTest(x, y, ASYMPTOTIC).statistic,
    ad: andersonDarlingTest(x, y, ASYMPTOTIC).statistic,
    ...rankCorrelations(x, y, "exact"),
  }),
  "ties: [statistic or coefficient, two-sided p] with ties"({
    input,
  }: GoldenCase<Record<"data" | "column" | "x" | "y", string>>) {
    const column = loadDataset(input.data).column(input.column);
    const [x, y] = [input.x, input.y].map((rows) => rowsOf(column, rows));
    return {
      mannWhitney: pairOf(mannWhitneyTest(x, y, ASYMPTOTIC)),
      ks: pairOf(kolmogorovSmirnovTest(x, y)),
      ...rankCorrelations(x, y, "asymptotic"),
    };
  },
  "perm: permutation AD test (claim 38)"({ input, settings, value }: Seeded<WithReplicates>) {
    const seed = rStream(input.seed);
    const [x, y] = drawsOf(input.draw, seed);
    const { statistic, resampled, pValue } = andersonDarlingTest(x, y, {
      ties: "mid-rank",
      pValueMethod: "permutation",
      replicates: replicatesOf(settings),
      pValueRule: "strict",
      seed,
    });
    return {
      T: statistic,
      formula619: andersonDarlingTest(x, y, ASYMPTOTIC).statistic,
      firstReplicates: resampled?.slice(0, value.firstReplicates.length),
      p: pValue,
    };
  },
  "Mann-Whitney U and KS D"({ input }: GoldenCase<{ data: string; column: string }>) {
    const [x0, x1] = lastMeasurements(input);
    const { statistic, pValue } = mannWhitneyTest(x0, x1, {
      ...ASYMPTOTIC,
      continuityCorrection: false,
    });
    return { U: statistic, p: pValue, D: kolmogorovSmirnovTest(x0, x1).statistic };
  },
  "exact two-sample tests"({ input: { x0, x1 } }: GoldenCase<{ x0: number[]; x1: number[] }>) {
    const [[D, pKS], [U, pU], [runs, pRuns]] = [
      kolmogorovSmirnovTest,
      mannWhitneyTest,
      runsTest,
    ].map((test) => pairOf(test(x0, x1)));
    return { D, pKS, U, pU, runs, pRuns };
  },
};
