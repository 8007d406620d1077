import { circularMixture, fitVonMisesMixture, vonMises } from "@gyrestat/distributions";
import {
  clusterTree,
  cutTree,
  dunnIndex,
  silhouette,
  squaredL2Distance,
  symmetricKullbackLeibler,
} from "@gyrestat/models";
import { type Adapter, anglesOf, type DataInput, type GoldenCase } from "../case.ts";

type Components = [mu: number, kappa: number, weight: number][];

const mixtureOf = (components: Components) =>
  circularMixture(
    components.map(([mu, kappa]) => vonMises({ mu, kappa })),
    { weights: components.map(([, , weight]) => weight) },
  );

/** The rows of a symmetric matrix, from its lower triangle by columns. */
function fromTriangle(n: number, triangle: readonly number[]): Float64Array[] {
  const rows = Array.from({ length: n }, () => new Float64Array(n));
  for (let j = 0, at = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) rows[i][j] = rows[j][i] = triangle[at++];
  }
  return rows;
}

export const CLUSTERING_ADAPTERS: Record<string, Adapter> = {
  "L2 distance (3.1), no square root, and symmetric Kullback-Leibler divergence of von Mises mixtures, by quadrature":
    ({ input }: GoldenCase<{ h1: Components; h2: Components }>) => {
      const [f, g] = [input.h1, input.h2].map(mixtureOf);
      return { L2: squaredL2Distance(f, g), SKL: symmetricKullbackLeibler(f, g) };
    },

  "von Mises mixture by EM": ({ input, value }: GoldenCase<DataInput, unknown, { k: number }[]>) =>
    value.map(({ k }) => {
      const fit = fitVonMisesMixture(anglesOf(input), { components: k, starts: 5 });
      // The reference writes a list of one as a number.
      const [mu, kappa, weight] = (["mu", "kappa", "weight"] as const).map((name) =>
        k === 1 ? fit.components[0][name] : fit.components.map((component) => component[name]),
      );
      return {
        k: fit.components.length,
        mu,
        kappa,
        weight,
        logLik: fit.logLikelihood,
        bic: fit.bic,
      };
    }),

  "complete linkage, average silhouette width, Dunn index": ({
    input,
    value,
  }: GoldenCase<{ n: number; d: number[] }, unknown, { cuts: { k: number }[] }>) => {
    const distances = fromTriangle(input.n, input.d);
    const tree = clusterTree(distances, { linkage: "complete" });
    return {
      heights: tree.merges.map(({ height }) => height),
      cuts: value.cuts.map(({ k }) => {
        const labels = cutTree(tree, { clusters: k }).map((label) => label + 1);
        const dunn = dunnIndex(distances, labels);
        return { k, labels, silhouette: silhouette(distances, labels).mean, dunn };
      }),
    };
  },
};
