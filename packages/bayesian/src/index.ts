export {
  type ChainDraws,
  combineDraws,
  type Draws,
  drawsFrom,
  type DrawsInput,
  pooledDraws,
  type Series,
  seriesOf,
} from "./chains/draws.ts";
export { type ChainOptions, runChains } from "./chains/run-chains.ts";
export type { Chain, ChainContext, Sampler } from "./chains/sampler.ts";
export type { Variable, VariableOptions } from "./chains/variables.ts";
export {
  autocorrelations,
  type ChainDiagnostics,
  chainDiagnostics,
  chainRanks,
  type MonteCarloEstimate,
} from "./diagnostics/diagnostics.ts";
export * from "./diagnostics/summary.ts";
export * from "./models/bimodality-test.ts";
export * from "./models/evidence.ts";
export type { TwoNormalState } from "./models/two-normal-gibbs.ts";
export { priorBimodalProbability, type TwoNormalPrior } from "./models/two-normal-prior.ts";
export * from "./models/two-normal-sampler.ts";
