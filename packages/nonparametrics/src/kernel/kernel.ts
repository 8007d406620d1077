import { findRoot, integrate, type RandomStream } from "@gyrestat/core";
import { asResult, checkCount, once } from "@gyrestat/core/internal";

/** A kernel K on the line, in its natural scale: a compact one lives on [-1, 1]. */
export interface Kernel {
  readonly kind: "kernel";
  readonly name: string;
  readonly support: readonly [lower: number, upper: number];
  /** Beyond ± this, K is 0 or under 1e-17 of its peak. Infinite for the Cauchy kernel. */
  readonly reach: number;
  readonly symmetric: boolean;
  /** How many of K, K′, K″, ... are continuous everywhere. */
  readonly smoothness: number;
  /** μ₂(K) = ∫ u² K. */
  readonly secondMoment: number;
  /** R(K) = ∫ K². */
  readonly roughness: number;
  readonly pdf: (u: number) => number;
  readonly cdf: (u: number) => number;
  /** K⁽ʳ⁾, piece by piece where K has kinks. */
  readonly derivative: (order: number) => (u: number) => number;
  /** R(K⁽ʳ⁾). */
  readonly derivativeRoughness: (order: number) => number;
  /** 2 ∫ u K 𝕂, with 𝕂 the distribution function: what smoothing takes off the variance of one. */
  readonly cdfConstant: () => number;
  readonly draw: (random: RandomStream) => number;
}

/** What a kernel supplies. Its functions are called only inside its support. */
export interface KernelDefinition extends Pick<
  Kernel,
  "name" | "reach" | "smoothness" | "secondMoment" | "roughness" | "cdf" | "derivative"
> {
  /** Default: the whole line. */
  readonly support?: Kernel["support"];
  /** Default true. */
  readonly symmetric?: boolean;
  /** Default: the root of `cdf` at a uniform draw. */
  readonly draw?: Kernel["draw"];
}

/** Builds the whole interface of a kernel from the few functions that define it. */
export function defineKernel(definition: KernelDefinition): Kernel {
  const { name, reach, smoothness, secondMoment, roughness } = definition;
  const { support = [-Infinity, Infinity], symmetric = true } = definition;
  const [lower, upper] = support;
  const derivative = (order: number) => {
    const inside = definition.derivative(checkCount("order", order, 0));
    return (u: number) => (u < lower || u > upper || Math.abs(u) === Infinity ? 0 : inside(u));
  };
  const pdf = derivative(0);
  const cdf = (u: number) => (u <= lower ? 0 : u >= upper ? 1 : definition.cdf(u));
  // On each side of 0, where a kink may be, and by u = tan t, which tames a heavy tail.
  const integral = (f: (u: number) => number) => {
    const g = (t: number) => f(Math.tan(t)) / Math.cos(t) ** 2;
    const [from, to] = [Math.max(lower, -reach), Math.min(upper, reach)].map(Math.atan);
    return integrate(g, { lower: from, upper: to, breakpoints: from < 0 ? [0] : [] }).value;
  };
  const invert = (p: number) => findRoot((u) => cdf(u) - p, { lower: -reach, upper: reach }).x;
  return asResult({
    kind: "kernel",
    name,
    support,
    reach,
    symmetric,
    smoothness,
    secondMoment,
    roughness,
    pdf,
    cdf,
    derivative,
    derivativeRoughness(order) {
      const f = derivative(order);
      return order === 0 ? roughness : integral((u) => f(u) ** 2);
    },
    cdfConstant: once(() =>
      Number.isFinite(secondMoment) ? 2 * integral((u) => u * pdf(u) * cdf(u)) : Infinity,
    ),
    draw: definition.draw ?? ((random) => invert(random.uniform())),
  });
}
