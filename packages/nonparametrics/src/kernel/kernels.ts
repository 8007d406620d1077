import { normalCdf, normalPdf } from "@gyrestat/core";
import {
  checkCount,
  checkNumber,
  choose,
  drawBeta,
  drawGamma,
  gammaCdf,
  logGamma,
  normalDerivative,
  once,
  polynomialValue,
  rejectArgument,
} from "@gyrestat/core/internal";
import { defineKernel, type Kernel, type KernelDefinition } from "./kernel.ts";

const { PI, abs, cos, exp, sign, sin } = Math;
const COMPACT = { support: [-1, 1], reach: 1 } as const;

/** ∫ (1 - u²)ᵐ over [-1, 1]. */
const polynomialMass = (m: number): number =>
  m === 0 ? 2 : (polynomialMass(m - 1) * 2 * m) / (2 * m + 1);

/** The coefficients after `order` steps, where step k of the old gives entry k of the new. */
function iterate(
  start: number[],
  order: number,
  next: (c: (k: number) => number, k: number) => number,
) {
  let coefficients = start;
  for (let r = 0; r < order; r++) {
    const old = coefficients;
    coefficients = [...old, 0].map((_, k) => next((j) => old[j] ?? 0, k));
  }
  return coefficients;
}

/**
 * The kernel proportional to (1 - u²)ᵐ on [-1, 1]: uniform at power 0, then Epanechnikov, biweight
 * and triweight. It has m - 1 continuous derivatives, and μ₂ = 1 / (2m + 3).
 *
 * @example
 * polynomialKernel(8).derivative(4)(0);
 */
export function polynomialKernel(power: number): Kernel {
  checkNumber("power", checkCount("power", power, 0), { max: 20 });
  const height = 1 / polynomialMass(power);
  const coefficients = new Array<number>(2 * power + 1).fill(0);
  for (let k = 0, term = height; k <= power; term *= (k - power) / ++k) coefficients[2 * k] = term;
  const antiderivative = [0.5, ...coefficients.map((value, k) => value / (k + 1))];
  return defineKernel({
    ...COMPACT,
    name: ["uniform", "epanechnikov", "biweight", "triweight"][power] ?? `polynomial-${power}`,
    smoothness: power,
    secondMoment: 1 / (2 * power + 3),
    roughness: height * height * polynomialMass(2 * power),
    cdf: (u) => Math.min(1, Math.max(0, polynomialValue(antiderivative, u))),
    derivative(order) {
      if (order === 0) return (u) => height * (1 - u * u) ** power;
      const derived = iterate(coefficients, order, (c, k) => (k + 1) * c(k + 1));
      return (u) => polynomialValue(derived, u);
    },
    draw: (random) => 2 * drawBeta(random, power + 1, power + 1) - 1,
  });
}

/**
 * The one-sided kernel uᵖ⁻¹ exp(-u) / Γ(p) on u > 0, for a shape p of at least 1.
 *
 * @example
 * gammaKernel(3).secondMoment; // 12
 */
export function gammaKernel(shape: number): Kernel {
  const logConstant = logGamma(checkNumber("shape", shape, { min: 1, max: 100 }));
  return defineKernel({
    name: `gamma-${shape}`,
    support: [0, Infinity],
    symmetric: false,
    reach: shape + 9 * Math.sqrt(shape) + 40,
    smoothness: Math.ceil(shape - 1),
    secondMoment: shape * (shape + 1),
    roughness: exp(logGamma(2 * shape - 1) - 2 * logConstant - (2 * shape - 1) * Math.LN2),
    cdf: (u) => gammaCdf(u, shape),
    derivative(order) {
      // Entry k multiplies u^(p - 1 - k).
      const terms = iterate([1], order, (c, k) => (shape - k) * c(k - 1) - c(k));
      return (u) => {
        const decay = exp(-u - logConstant);
        return (
          decay && decay * terms.reduce((sum, c, k) => sum + (c && c * u ** (shape - 1 - k)), 0)
        );
      };
    },
    draw: (random) => drawGamma(random, shape),
  });
}

const defined = (definition: KernelDefinition) => once(() => defineKernel(definition));

export type KernelName =
  | "gaussian"
  | "uniform"
  | "epanechnikov"
  | "biweight"
  | "triweight"
  | "triangular"
  | "tricube"
  | "cosine"
  | "optcosine"
  | "laplace"
  | "logistic"
  | "cauchy"
  | "extreme-value"
  | "gamma";

const TRICUBE = [1, 0, 0, -3, 0, 0, 3, 0, 0, -1].map((value) => (70 / 81) * value);
const TRICUBE_INTEGRAL = [0, ...TRICUBE.map((value, k) => value / (k + 1))];

const KERNELS: Readonly<Record<KernelName, () => Kernel>> = {
  gaussian: defined({
    name: "gaussian",
    reach: 9,
    smoothness: Infinity,
    secondMoment: 1,
    roughness: 0.5 / Math.sqrt(PI),
    cdf: normalCdf,
    derivative: (order) => (order === 0 ? normalPdf : (u) => normalDerivative(order, u)),
    draw: (random) => random.normal(),
  }),
  uniform: once(() => polynomialKernel(0)),
  epanechnikov: once(() => polynomialKernel(1)),
  biweight: once(() => polynomialKernel(2)),
  triweight: once(() => polynomialKernel(3)),
  triangular: defined({
    ...COMPACT,
    name: "triangular",
    smoothness: 1,
    secondMoment: 1 / 6,
    roughness: 2 / 3,
    cdf: (u) => 0.5 + u * (1 - abs(u) / 2),
    derivative: (order) => (u) => (order === 0 ? 1 - abs(u) : order === 1 ? -sign(u) : 0),
    draw: (random) => random.uniform() - random.uniform(),
  }),
  tricube: defined({
    ...COMPACT,
    name: "tricube",
    smoothness: 3,
    secondMoment: 35 / 243,
    roughness: 175 / 247,
    cdf: (u) => 0.5 + sign(u) * polynomialValue(TRICUBE_INTEGRAL, abs(u)),
    derivative(order) {
      if (order === 0) return (u) => TRICUBE[0] * (1 - abs(u * u * u)) ** 3;
      const derived = iterate(TRICUBE, order, (c, k) => (k + 1) * c(k + 1));
      return (u) => (u < 0 ? -1 : 1) ** order * polynomialValue(derived, abs(u));
    },
  }),
  cosine: defined({
    ...COMPACT,
    name: "cosine",
    smoothness: 2,
    secondMoment: 1 / 3 - 2 / PI ** 2,
    roughness: 3 / 4,
    cdf: (u) => (1 + u + sin(PI * u) / PI) / 2,
    derivative: (order) => (u) =>
      (Number(order === 0) + PI ** order * cos(PI * (u + order / 2))) / 2,
  }),
  optcosine: defined({
    ...COMPACT,
    name: "optcosine",
    smoothness: 1,
    secondMoment: 1 - 8 / PI ** 2,
    roughness: PI ** 2 / 16,
    cdf: (u) => (1 + sin((PI * u) / 2)) / 2,
    derivative: (order) => (u) => ((PI / 2) ** (order + 1) * cos((PI / 2) * (u + order))) / 2,
  }),
  laplace: defined({
    name: "laplace",
    reach: 40,
    smoothness: 1,
    secondMoment: 2,
    roughness: 1 / 4,
    cdf: (u) => (u < 0 ? exp(u) / 2 : 1 - exp(-u) / 2),
    derivative: (order) => (u) => ((order % 2 === 0 ? 1 : -sign(u)) * exp(-abs(u))) / 2,
  }),
  logistic: defined({
    name: "logistic",
    reach: 41,
    smoothness: Infinity,
    secondMoment: PI ** 2 / 3,
    roughness: 1 / 6,
    cdf: (u) => 1 / (1 + exp(-u)),
    derivative(order) {
      // A polynomial in s = 𝕂(u), as s′ = s - s². The left tail keeps its digits, and is mirrored.
      const terms = iterate([0, 1], order + 1, (c, k) => k * c(k) - (k - 1) * c(k - 1));
      return (u) => (u > 0 ? -1 : 1) ** order * polynomialValue(terms, 1 / (1 + exp(abs(u))));
    },
  }),
  cauchy: defined({
    name: "cauchy",
    reach: Infinity,
    smoothness: Infinity,
    secondMoment: Infinity,
    roughness: 0.5 / PI,
    cdf: (u) => Math.atan2(1, -u) / PI,
    derivative(order) {
      if (order === 0) return (u) => 1 / (PI * (1 + u * u));
      const factor = ((-1) ** order * exp(logGamma(order + 1))) / PI;
      return (u) =>
        (factor * sin((order + 1) * Math.atan2(1, u))) / Math.hypot(1, u) ** (order + 1);
    },
    draw: (random) => Math.tan(PI * (random.uniform() - 0.5)),
  }),
  "extreme-value": defined({
    name: "extreme-value",
    symmetric: false,
    reach: 41,
    smoothness: Infinity,
    // π²/6 + γ², with γ Euler's constant.
    secondMoment: PI ** 2 / 6 + 0.5772156649015329 ** 2,
    roughness: 1 / 4,
    cdf: (u) => -Math.expm1(-exp(u)),
    derivative(order) {
      // A polynomial in t = exp(u), times exp(-t).
      const terms = iterate([0, 1], order, (c, k) => k * c(k) - c(k - 1));
      return (u) => {
        const decay = exp(-exp(u));
        return decay && decay * polynomialValue(terms, exp(u));
      };
    },
  }),
  gamma: once(() => gammaKernel(2)),
};

/** A kernel's name, or one from {@link polynomialKernel} or {@link gammaKernel}. */
export type KernelInput = KernelName | Kernel;

/**
 * A kernel by name, with its distribution function, derivatives and constants; a kernel passes
 * through. They are those of Molanes López (2007), Table 1.3, where `gamma` has shape 2 here, with
 * the tricube, the cosine (1 + cos πu)/2 and the optcosine (π/4) cos(πu/2).
 *
 * @example
 * smoothingKernel("epanechnikov").roughness; // 0.6
 */
export function smoothingKernel(kernel: KernelInput): Kernel {
  if (typeof kernel === "object" && typeof kernel?.pdf === "function") return kernel;
  return choose("kernel", kernel as KernelName, KERNELS)();
}

/**
 * A kernel rescaled so that μ₂ = 1, which makes the bandwidth its standard deviation, as in R's
 * `density`; García-Portugués (2023), eq. 2.9.
 *
 * @example
 * unitVarianceKernel("epanechnikov").support; // -√5, √5
 */
export function unitVarianceKernel(input: KernelInput): Kernel {
  const kernel = smoothingKernel(input);
  const { name, support, secondMoment } = kernel;
  if (secondMoment === 1) return kernel;
  if (secondMoment === Infinity) rejectArgument("kernel", "one with a finite second moment", name);
  const scale = Math.sqrt(secondMoment);
  const inside = (u: number) => Math.min(support[1], Math.max(support[0], scale * u));
  return defineKernel({
    ...kernel,
    name: `unit-variance ${name}`,
    support: [support[0] / scale, support[1] / scale],
    reach: kernel.reach / scale,
    secondMoment: 1,
    roughness: scale * kernel.roughness,
    cdf: (u) => kernel.cdf(scale * u),
    derivative(order) {
      const f = kernel.derivative(order);
      return (u) => scale ** (order + 1) * f(inside(u));
    },
    draw: (random) => kernel.draw(random) / scale,
  });
}
