import { rejectArgument } from "../../input/check.ts";
import { normalQuantile } from "../../special/normal.ts";
import { type RandomStream, randomStream, type StreamSamplers } from "../stream.ts";
import { beta } from "./beta.ts";
import { binomial } from "./binomial.ts";
import { exponential, gamma } from "./gamma.ts";
import { shares } from "./multinomial.ts";

const WORDS = 624;
const LAG = 397;
/** Steps of the congruential generator that pass before it fills the state. */
const WARM_UP = 51;
const LARGEST_SEED = 2 ** 31 - 1;
/** A normal deviate takes this many cells from one uniform, and its place in the cell from another. */
const NORMAL_CELLS = 2 ** 27;
const CHUNK = 2 ** 16;

const SAMPLERS: StreamSamplers = { exponential, gamma, beta, binomial, shares };

/** MT19937 (Matsumoto and Nishimura, 1998), seeded by the generator x ← 69069x + 1. */
class Twister implements RandomStream {
  readonly samplers = SAMPLERS;
  private readonly seed: number;
  private readonly state = new Int32Array(WORDS);
  private position = WORDS;

  constructor(seed: number) {
    this.seed = seed;
    for (let i = -WARM_UP, word = seed; i < WORDS; i++) {
      word = (Math.imul(word, 69069) + 1) | 0;
      if (i >= 0) this.state[i] = word;
    }
  }

  private twist(): void {
    const { state } = this;
    for (let i = 0; i < WORDS; i++) {
      const joined = (state[i] & 0x80000000) | (state[(i + 1) % WORDS] & 0x7fffffff);
      state[i] = state[(i + LAG) % WORDS] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
    }
    this.position = 0;
  }

  uniform(): number {
    if (this.position === WORDS) this.twist();
    let word = this.state[this.position++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    word ^= word >>> 18;
    return (word >>> 0 || 0.5) / 2 ** 32;
  }

  normal(): number {
    const cell = Math.floor(NORMAL_CELLS * this.uniform());
    return normalQuantile((cell + this.uniform()) / NORMAL_CELLS);
  }

  /** Draws under the next power of two, 16 bits at a time, until one is under `count`. */
  integer(count: number): number {
    const range = 2 ** Math.ceil(Math.log2(count));
    for (;;) {
      let value = 0;
      for (let reach = 1; reach <= range; reach *= CHUNK) {
        value = value * CHUNK + Math.floor(CHUNK * this.uniform());
        value -= range * Math.floor(value / range);
      }
      if (!(value >= count)) return value;
    }
  }

  split(...keys: readonly (string | number)[]): RandomStream {
    return randomStream(this.seed)
      .split("R")
      .split(...keys);
  }
}

/**
 * The stream that R has after `set.seed(seed)`, with its default generators since version 3.6.
 * Given as the `seed` of a law's `sample`, or of `sampleIndices`, it yields R's draws: whole numbers
 * exactly, and others to rounding. Pass the same stream again to go on where R would.
 *
 * R has nothing like `split`, so the streams split from this one are of the default kind.
 *
 * @example
 * const seed = rStream(123456);
 * normal({ mu: 0, sigma: 1 }).sample(3, { seed }); // rnorm(3): 0.8337, -0.2760, -0.3550
 * sampleIndices(10, { seed }); // then sample(10) - 1
 */
export function rStream(seed: number): RandomStream {
  if (!Number.isInteger(seed) || Math.abs(seed) > LARGEST_SEED) {
    rejectArgument("seed", `a whole number from -${LARGEST_SEED} to ${LARGEST_SEED}`, seed);
  }
  return new Twister(seed);
}
