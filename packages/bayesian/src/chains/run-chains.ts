import { GyrestatError, type JobOptions, randomStream, type Seed } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  JOB_OPTIONS,
  quote,
  rejectArgument,
  reportProgress,
} from "@gyrestat/core/internal";
import type { ChainDraws, Draws } from "./draws.ts";
import type { Chain, Sampler } from "./sampler.ts";
import { readVariables, sizeOf, type Variable } from "./variables.ts";

export interface ChainOptions extends JobOptions {
  /** Default 4. */
  readonly chains?: number;
  /** The index of the first chain, so that a run can be shared out. Default 0. */
  readonly firstChain?: number;
  /** Steps that each chain takes before any is kept. Default 1,000. */
  readonly warmup?: number;
  /** Draws kept from each chain. Default 1,000. */
  readonly draws?: number;
  /** Steps for each draw kept. Default 1. */
  readonly thin?: number;
  /** Default 1. Chains split from a stream and do not advance it: split it for a second run. */
  readonly seed?: Seed;
}

/** The options that every fit hands on to the runner. */
export const CHAIN_OPTIONS: readonly (keyof ChainOptions)[] = [
  ...JOB_OPTIONS,
  "chains",
  "firstChain",
  "warmup",
  "draws",
  "thin",
  "seed",
];

/** A run reports its progress about this many times, and looks for an abort at every step. */
const PROGRESS_REPORTS = 200;

/** Storage for one chain, and the function that checks a draw and writes it there. */
function recorder(variables: readonly Variable[], draws: number, chain: number) {
  const sizes = variables.map(sizeOf);
  const columns = sizes.map((size) => new Float64Array(size * draws));
  const reject = (draw: number, problem: string): never => {
    throw new GyrestatError("invalid-value", `At draw ${draw} of chain ${chain}, ${problem}.`);
  };
  function record(current: ReturnType<Chain["current"]>, draw: number): void {
    for (let v = 0; v < variables.length; v++) {
      const { name } = variables[v];
      const value = current?.[name];
      const length = typeof value === "number" ? 1 : value?.length;
      if (length !== sizes[v]) {
        reject(draw, `the sampler gave ${length ?? "no"} numbers for ${name}, not ${sizes[v]}`);
      }
      for (let e = 0; e < length; e++) {
        const element = typeof value === "number" ? value : value[e];
        if (!Number.isFinite(element))
          reject(draw, `the sampler gave ${quote(element)} for ${name}`);
        columns[v][e * draws + draw] = element;
      }
    }
  }
  return { values: Object.fromEntries(variables.map(({ name }, v) => [name, columns[v]])), record };
}

/**
 * Runs the chains of any sampler, one after another. A chain's stream depends on the seed and its
 * index alone, so chains can be run anywhere and joined by `combineDraws`. Only the draws that are
 * kept take memory. Pass them to `summarizeDraws` to learn whether they can be trusted.
 *
 * @example
 * const draws = runChains(sampler, { chains: 4, warmup: 500, draws: 2000, seed: 7 });
 */
export function runChains<State = never>(
  sampler: Sampler<State>,
  options: ChainOptions = {},
): Draws<State> {
  checkOptions(options, CHAIN_OPTIONS);
  if (typeof sampler?.start !== "function") {
    rejectArgument("sampler", "an object with variables and a start function", sampler);
  }
  const variables = readVariables(sampler.variables);
  const count = checkCount("chains", options.chains ?? 4);
  const first = checkCount("firstChain", options.firstChain ?? 0, 0);
  const warmup = checkCount("warmup", options.warmup ?? 1000, 0);
  const drawsPerChain = checkCount("draws", options.draws ?? 1000);
  const thin = checkCount("thin", options.thin ?? 1);
  const root = randomStream(options.seed ?? 1);

  const total = count * (warmup + drawsPerChain * thin);
  const stride = Math.ceil(total / PROGRESS_REPORTS);
  let done = 0;
  function advance(chain: Chain<State>, steps: number, warmingUp: boolean): void {
    for (let step = 0; step < steps; step++) {
      chain.step(warmingUp);
      if (++done % stride === 0 || done === total || options.signal?.aborted) {
        reportProgress(options, done, total);
      }
    }
  }

  const chains: ChainDraws<State>[] = [];
  const warnings: string[] = [];
  for (let index = first; index < first + count; index++) {
    const chain = sampler.start({ random: root.split("chain", index), index, warmup });
    if (typeof chain?.step !== "function" || typeof chain.current !== "function") {
      rejectArgument("What start returns", "a chain with step and current functions", chain);
    }
    const { values, record } = recorder(variables, drawsPerChain, index);
    const states: State[] = [];
    advance(chain, warmup, true);
    chain.endWarmup?.();
    for (let draw = 0; draw < drawsPerChain; draw++) {
      advance(chain, thin, false);
      record(chain.current(), draw);
      if (chain.snapshot) states.push(chain.snapshot());
    }
    const report = chain.finish?.();
    chains.push({ index, values, statistics: { ...report?.statistics }, states });
    for (const warning of report?.warnings ?? []) warnings.push(`Chain ${index}: ${warning}`);
  }
  return asResult({ kind: "draws", variables, drawsPerChain, warmup, thin, chains, warnings });
}
