import type { RandomStream } from "@gyrestat/core";
import type { VariableOptions } from "./variables.ts";

/** What a chain is told when it starts. */
export interface ChainContext {
  /** Its own stream. A chain that draws from nothing else is the same wherever it runs. */
  readonly random: RandomStream;
  /** From 0. */
  readonly index: number;
  /** How many warm-up steps will come, so that an adaptive sampler can plan its windows. */
  readonly warmup: number;
}

/** One running chain. It owns its state, in whatever form suits it. */
export interface Chain<State = never> {
  /** One transition. A sampler may tune itself only while `warmingUp`. */
  step(warmingUp: boolean): void;
  /** Called once before the first step that counts, even with no warm-up: freeze any tuning here. */
  endWarmup?(): void;
  /** The present value of every declared variable. Arrays are copied, so they may be reused. */
  current(): Readonly<Record<string, number | ArrayLike<number>>>;
  /**
   * Whatever else to keep with a draw, such as parameters whose number varies. It is stored as it
   * is, so return plain data that the chain will not change.
   */
  snapshot?(): State;
  /** Called once at the end, for figures about the whole chain and anything that went wrong. */
  finish?(): {
    readonly statistics?: Readonly<Record<string, number>>;
    readonly warnings?: readonly string[];
  };
}

/**
 * A Markov chain method applied to a model.
 *
 * @example
 * const autoregression: Sampler = {
 *   variables: { x: {} },
 *   start({ random }) {
 *     let x = 5 * random.normal();
 *     return { step: () => (x = 0.6 * x + 0.8 * random.normal()), current: () => ({ x }) };
 *   },
 * };
 */
export interface Sampler<State = never> {
  readonly variables: Readonly<Record<string, VariableOptions>>;
  /** A new chain, which must share no changing state with any other. */
  start(context: ChainContext): Chain<State>;
}
