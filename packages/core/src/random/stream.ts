import { rejectArgument } from "../input/check.ts";

/** Samplers that a stream brings in place of the library's, so as to draw as another program does. */
export interface StreamSamplers {
  /** Of rate 1. */
  exponential(random: RandomStream): number;
  /** Of rate 1. */
  gamma(random: RandomStream, shape: number): number;
  beta(random: RandomStream, a: number, b: number): number;
  binomial(random: RandomStream, n: number, p: number): number;
  /** The chance of each class given that no earlier one came, for a multinomial draw. */
  shares(weights: Float64Array): Float64Array;
}

/** A reproducible source of random numbers. */
export interface RandomStream {
  /** Uniform on the open interval (0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** Uniform on 0, 1, ..., count - 1. */
  integer(count: number): number;
  /**
   * An independent stream, fixed by this stream's seed and the keys alone: neither what has been
   * drawn so far nor the order of splitting matters.
   */
  split(...keys: readonly (string | number)[]): RandomStream;
  /** Absent from the default stream. */
  readonly samplers?: StreamSamplers;
}

/** A whole number, or a stream to go on drawing from. */
export type Seed = number | RandomStream;

const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

/** MurmurHash3's finaliser: a bijection in which each input bit affects every output bit. */
function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Hashes a key into a 128-bit identity. The prefix keeps ("ab", "c") apart from ("a", "bc"). */
function absorb(identity: Int32Array, key: string | number): Int32Array {
  const words = identity.slice();
  const text = `${typeof key}${String(key).length}:${key}`;
  const MIXING_ROUNDS = 2;
  for (let i = 0; i < text.length + MIXING_ROUNDS; i++) {
    words[0] ^= i < text.length ? text.charCodeAt(i) : 0;
    for (let w = 0; w < 4; w++) words[w] = avalanche(words[w] + words[(w + 3) & 3] + 0x9e3779b9);
  }
  return words;
}

/** xoshiro128** (Blackman and Vigna, 2021): period 2¹²⁸ - 1, in 32-bit arithmetic only. */
class Xoshiro implements RandomStream {
  private readonly identity: Int32Array;
  private readonly state: Int32Array;
  private spareNormal = NaN;

  constructor(identity: Int32Array) {
    this.identity = identity;
    this.state = identity.slice();
  }

  private nextWord(): number {
    const s = this.state;
    const output = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return output;
  }

  uniform(): number {
    // 52 bits and a half: the midpoints of equal cells, which excludes both 0 and 1.
    return ((this.nextWord() >>> 6) * 0x4000000 + (this.nextWord() >>> 6) + 0.5) / 0x10000000000000;
  }

  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Marsaglia's polar method, which yields two draws at a time. */
  normal(): number {
    const spare = this.spareNormal;
    this.spareNormal = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const square = u * u + v * v;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = v * scale;
      return u * scale;
    }
  }

  split(...keys: readonly (string | number)[]): RandomStream {
    if (keys.length === 0) rejectArgument("keys", "at least one string or number", "empty");
    return new Xoshiro(keys.reduce(absorb, this.identity));
  }
}

/**
 * A random stream from a seed; a stream passes through.
 *
 * @example
 * const random = randomStream(42);
 * random.split("replicate", 17).normal(); // the same on any worker, in any order
 */
export function randomStream(seed: Seed): RandomStream {
  if (typeof seed === "object" && typeof seed?.uniform === "function") return seed;
  if (typeof seed !== "number" || !Number.isSafeInteger(seed)) {
    return rejectArgument("seed", "a whole number or a random stream", seed);
  }
  return new Xoshiro(absorb(new Int32Array(4), seed));
}
