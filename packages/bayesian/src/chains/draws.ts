import { type Frame, GyrestatError, type Result, type Stored } from "@gyrestat/core";
import {
  asResult,
  checkOptions,
  quote,
  readNumbers,
  rejectArgument,
} from "@gyrestat/core/internal";
import { elementNames, readVariables, type Variable, type VariableOptions } from "./variables.ts";

/** What one chain kept. */
export interface ChainDraws<State = unknown> {
  /** The number that, with the seed, fixes its random stream. */
  readonly index: number;
  /** By variable. Draw t of element e is at `e * drawsPerChain + t`. */
  readonly values: Readonly<Record<string, Float64Array>>;
  /** What the sampler says of the whole chain, such as its acceptance rate or step size. */
  readonly statistics: Readonly<Record<string, number>>;
  /** The sampler's snapshot at each draw; empty if it takes none. */
  readonly states: readonly State[];
}

/** The output of any sampler. It is plain data, so it passes between workers and through JSON. */
export interface Draws<State = unknown> extends Result<"draws"> {
  readonly variables: readonly Variable[];
  readonly drawsPerChain: number;
  /** The steps that each chain took, and discarded, before its first draw. */
  readonly warmup: number;
  /** The steps from one draw to the next. */
  readonly thin: number;
  readonly chains: readonly ChainDraws<State>[];
}

/** Draws as a sampler gave them, or as they come back from JSON. */
export type DrawsInput = Draws | Stored<Draws>;

/** The draws of one number. */
export interface Series {
  /** A variable, or one of its elements, such as `beta[2]`. */
  readonly name: string;
  /** Null unless the values are angles. */
  readonly frame: Frame | null;
  /** One array for each chain: a view of the draws, not a copy. */
  readonly chains: readonly Float64Array[];
}

function checkDraws(name: string, draws: DrawsInput): void {
  if (draws?.kind !== "draws") rejectArgument(name, "draws (a fit has them as .draws)", draws);
}

const typed = (values: ArrayLike<number>) =>
  values instanceof Float64Array ? values : Float64Array.from(values);

/** The chains end to end, in a new array. */
export function concatenate(chains: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, c) => all.set(chain, c * chain.length));
  return all;
}

/**
 * The series of some variables or elements, chain by chain; by default, of all that are not
 * auxiliary. A vector gives one series for each element.
 *
 * @example
 * const [slope] = seriesOf(draws, "beta[1]");
 * chainDiagnostics(slope.chains).rHat;
 */
export function seriesOf(draws: DrawsInput, names?: string | readonly string[]): Series[] {
  checkDraws("draws", draws);
  const { variables, drawsPerChain } = draws;
  const wanted = names ?? variables.filter((one) => !one.auxiliary).map((one) => one.name);
  return [wanted].flat().flatMap((name) => {
    const variable = variables.find((one) => one.name === String(name).split("[")[0]);
    const stored = variable ? draws.chains.map(({ values }) => typed(values[variable.name])) : [];
    const found = (variable ? elementNames(variable) : []).flatMap((element, e) => {
      if (name !== variable?.name && name.replace(/, +/g, ",") !== element) return [];
      const cut = (all: Float64Array) => all.subarray(e * drawsPerChain, (e + 1) * drawsPerChain);
      return [{ name: element, frame: variable?.frame ?? null, chains: stored.map(cut) }];
    });
    if (found.length > 0) return found;
    const known = variables.map((one) => one.name + one.shape.map((n) => ` × ${n}`).join(""));
    throw new GyrestatError(
      "invalid-argument",
      `The draws hold no ${quote(name)}. They hold ${known.join(", ")}; elements count from 0.`,
    );
  });
}

/**
 * The draws of one number from all chains, end to end.
 *
 * @example
 * pooledDraws(fit.draws, "sigma2").map(Math.sqrt);
 */
export function pooledDraws(draws: DrawsInput, name: string): Float64Array {
  const found = seriesOf(draws, [name]);
  if (found.length > 1) rejectArgument("name", `one element, such as ${found[0].name}`, name);
  return concatenate(found[0].chains);
}

/** Checks that some chains are numbers, and all of one length, and copies them. */
export function readChains(name: string, chains: readonly ArrayLike<number>[]): Float64Array[] {
  if (typeof chains?.[0] !== "object") {
    rejectArgument(name, "an array of chains (write one chain as [chain])", chains);
  }
  return chains.map((chain, c) => {
    const values = readNumbers(`${name}[${c}]`, chain, { missing: "drop" });
    const gap = values.findIndex(Number.isNaN);
    if (gap >= 0) {
      throw new GyrestatError(
        "missing-value",
        `${name}[${c}][${gap}] is missing. A chain can have no gaps.`,
      );
    }
    if (values.length === 0) throw new GyrestatError("empty-input", `${name}[${c}] has no draws.`);
    if (values.length === chains[0].length) return values;
    throw new GyrestatError(
      "length-mismatch",
      `${name}[${c}] has ${values.length} draws but ${name}[0] has ${chains[0].length}. Cut them to one length.`,
    );
  });
}

/**
 * Draws from chains that were run elsewhere, or of quantities derived from other draws.
 *
 * @example
 * drawsFrom({ mu: [first, second] }, { angular: { mu: { unit: "degrees" } } });
 */
export function drawsFrom(
  chainsByName: Readonly<Record<string, readonly ArrayLike<number>[]>>,
  options: { readonly angular?: Readonly<Record<string, VariableOptions["angular"]>> } = {},
): Draws<never> {
  checkOptions(options, ["angular"]);
  const names = Object.keys(chainsByName ?? {});
  const stranger = Object.keys(options.angular ?? {}).find((name) => !names.includes(name));
  if (stranger) rejectArgument("Each key of angular", `one of ${names.join(", ")}`, stranger);
  const variables = readVariables(
    Object.fromEntries(names.map((name) => [name, { angular: options.angular?.[name] }])),
  );
  const columns = names.map((name) => readChains(name, chainsByName[name]));
  const sizes = columns.map((chains) => `${chains.length} chains of ${chains[0].length}`);
  const odd = sizes.findIndex((size) => size !== sizes[0]);
  if (odd >= 0) {
    throw new GyrestatError(
      "length-mismatch",
      `${names[0]} has ${sizes[0]} draws but ${names[odd]} has ${sizes[odd]}.`,
    );
  }
  const chains = columns[0].map((_, index) => ({
    index,
    values: Object.fromEntries(names.map((name, v) => [name, columns[v][index]])),
    statistics: {},
    states: [],
  }));
  const run = { drawsPerChain: columns[0][0].length, warmup: 0, thin: 1 };
  return asResult({ kind: "draws", variables, ...run, chains, warnings: [] });
}

const isRepeat = (a: ChainDraws, b: ChainDraws) =>
  a.index === b.index &&
  Object.entries(a.values).every(([name, values]) =>
    values.every((value, i) => value === b.values[name][i]),
  );

/**
 * Joins the chains of separate runs of one sampler, in the order of their indices. Chains that were
 * run one at a time, on workers say, then equal those of a single run.
 *
 * @example
 * combineDraws([0, 1].map((firstChain) => runChains(sampler, { chains: 1, firstChain })));
 */
export function combineDraws<State>(
  runs: readonly (Draws<State> | Stored<Draws<State>>)[],
): Draws<State> {
  if (!(runs?.length > 0)) rejectArgument("runs", "one or more sets of draws", runs);
  const parts = runs as readonly Draws<State>[];
  parts.forEach((part, r) => {
    checkDraws(`runs[${r}]`, part);
    for (const field of ["variables", "drawsPerChain", "warmup", "thin"] as const) {
      if (JSON.stringify(part[field]) === JSON.stringify(parts[0][field])) continue;
      throw new GyrestatError(
        "length-mismatch",
        `runs[${r}] and runs[0] differ in ${field}. Combine runs of one sampler with the same settings.`,
      );
    }
  });
  const chains = parts
    .flatMap((part) => part.chains)
    .map((chain) => ({
      ...chain,
      values: Object.fromEntries(
        Object.entries(chain.values).map(([name, values]) => [name, typed(values)]),
      ),
    }))
    .sort((a, b) => a.index - b.index);
  // A chain counted twice would agree with itself, and flatter every diagnostic.
  const repeat = chains.find((chain, c) => chains.slice(0, c).some((one) => isRepeat(one, chain)));
  if (repeat) {
    throw new GyrestatError(
      "invalid-argument",
      `Chain ${repeat.index} occurs twice with the same draws. Give each run its own firstChain or seed.`,
    );
  }
  return asResult({ ...parts[0], chains, warnings: parts.flatMap((part) => part.warnings) });
}
