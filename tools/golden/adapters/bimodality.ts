import { bimodalityTest, priorBimodalProbability, type TwoNormalPrior } from "@gyrestat/bayesian";
import { loadDataset } from "@gyrestat/datasets";
import { bimodalSeparation } from "@gyrestat/distributions";
import type { Adapter, DataInput, GoldenCase } from "../case.ts";
import { Reshaped } from "../compare.ts";

interface Posterior {
  readonly posteriorMeans: Readonly<Record<string, number>>;
  readonly posteriorBimodal: number;
}
type TestCase = GoldenCase<DataInput, TwoNormalPrior, Posterior>;

/** The tolerances are stated for 80,000 kept draws. */
const RUN = { chains: 4, draws: 20_000 };
/** The reference states none for the prior probability here, but this one in its own case. */
const PRIOR_TOLERANCE = { priorBimodal: { abs: 1e-4 } };

function runTest({ input, settings }: TestCase): Posterior {
  const x = input.x ?? loadDataset(input.data).column([input.column].flat()[0]);
  const test = bimodalityTest(x, { prior: settings, ...RUN });
  const means = test.summary.map(({ name, mean }) => [name, mean ?? NaN] as const);
  return { ...test, posteriorMeans: Object.fromEntries(means) };
}

/** Puts both means under the one name that their tolerance has. */
function groupMeans({ posteriorMeans: { mu1, mu2, ...others }, posteriorBimodal }: Posterior) {
  return { mu: [mu1, mu2], ...others, posteriorBimodal };
}

export const BIMODALITY_ADAPTERS: Record<string, Adapter> = {
  "equal-variance normal mixture: the D=|mu1-mu2|/(2 sigma) above which it is bimodal": ({
    input,
  }: GoldenCase<{ p: number[] }>) => input.p.map(bimodalSeparation),

  "prior probability of unimodality, by quadrature": ({
    input,
  }: GoldenCase<{ hyper: number[][] }>) =>
    input.hyper.map(
      ([nu, s2, xi1, xi2, m1, m2]) => 1 - priorBimodalProbability({ nu, s2, xi1, xi2, m1, m2 }),
    ),

  "Bayesian modality test, p restricted to (0,0.5]: enumeration of all allocations (means exact; bimodal probability from 1e6 independent draws)":
    (golden: TestCase) => new Reshaped(runTest(golden), golden.value, PRIOR_TOLERANCE),

  "Bayesian modality test on adult heights: importance sampling, 60000 draws, means confirmed by Gibbs sampling":
    (golden: TestCase) => new Reshaped(groupMeans(runTest(golden)), groupMeans(golden.value)),
};
