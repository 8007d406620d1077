import { rejectArgument } from "../input/check.ts";

export interface IntegrateOptions {
  /** May be -Infinity. */
  readonly lower: number;
  /** May be Infinity. */
  readonly upper: number;
  /** Points at which the integrand has a peak, a kink or a jump, so that none is stepped over. */
  readonly breakpoints?: readonly number[];
  /** Default 1e-12. */
  readonly relativeTolerance?: number;
  /** Default 1e-14. */
  readonly absoluteTolerance?: number;
  /** Default 500. */
  readonly maxIntervals?: number;
}

export interface Integral {
  readonly value: number;
  /** An estimate of the absolute error, nearly always far too large. */
  readonly error: number;
  readonly converged: boolean;
}

/** One interval of an adaptive quadrature. */
export interface Panel {
  readonly from: number;
  readonly to: number;
  readonly value: number;
  readonly error: number;
}

/** The 15-point Kronrod rule on [-1, 1], from its centre out, and the 7-point Gauss rule within it. */
const NODES = [
  0, 0.20778495500789848, 0.4058451513773972, 0.5860872354676911, 0.7415311855993945,
  0.8648644233597691, 0.9491079123427585, 0.9914553711208126,
];
const KRONROD_WEIGHTS = [
  0.20948214108472782, 0.20443294007529889, 0.19035057806478542, 0.1690047266392679,
  0.14065325971552592, 0.10479001032225019, 0.06309209262997856, 0.022935322010529224,
];
const GAUSS_WEIGHTS = [
  0.4179591836734694, 0, 0.3818300505051189, 0, 0.27970539148927664, 0, 0.1294849661688697, 0,
];

/** ∫ f over one interval by the fixed 15-point rule. */
export function integratePanel(f: (x: number) => number, from: number, to: number): Panel {
  const centre = (from + to) / 2;
  const radius = (to - from) / 2;
  let kronrod = 0;
  let gauss = 0;
  for (let i = 0; i < NODES.length; i++) {
    const reach = radius * NODES[i];
    const height = i === 0 ? f(centre) : f(centre - reach) + f(centre + reach);
    kronrod += KRONROD_WEIGHTS[i] * height;
    gauss += GAUSS_WEIGHTS[i] * height;
  }
  return { from, to, value: radius * kronrod, error: radius * Math.abs(kronrod - gauss) };
}

/** Halves the worst of the intervals between ascending `cuts` until their sum is precise enough. */
export function refinePanels(
  f: (x: number) => number,
  cuts: readonly number[],
  options: Omit<IntegrateOptions, "lower" | "upper" | "breakpoints">,
): Integral & { readonly panels: Panel[] } {
  const { maxIntervals = 500, relativeTolerance = 1e-12, absoluteTolerance = 1e-14 } = options;
  const panels: Panel[] = [];
  for (let i = 1; i < cuts.length; i++) panels.push(integratePanel(f, cuts[i - 1], cuts[i]));
  for (;;) {
    let value = 0;
    let error = 0;
    let worst = 0;
    for (let i = 0; i < panels.length; i++) {
      value += panels[i].value;
      error += panels[i].error;
      if (panels[i].error > panels[worst].error) worst = i;
    }
    const converged = error <= Math.max(absoluteTolerance, relativeTolerance * Math.abs(value));
    if (converged || panels.length >= maxIntervals || !Number.isFinite(error)) {
      return { value, error, converged: converged && Number.isFinite(value), panels };
    }
    const { from, to } = panels[worst];
    panels[worst] = integratePanel(f, from, (from + to) / 2);
    panels.push(integratePanel(f, (from + to) / 2, to));
  }
}

/**
 * ∫ f by adaptive Gauss-Kronrod quadrature, always halving the interval with the largest error.
 *
 * @example
 * integrate((x) => Math.exp(-x * x), { lower: 0, upper: Infinity }).value; // √π / 2
 */
export function integrate(f: (x: number) => number, options: IntegrateOptions): Integral {
  const { lower, upper, breakpoints = [] } = options;
  if (!(lower <= upper)) rejectArgument("upper", `at least lower (${lower})`, upper);

  // An infinite range is mapped into (-1, 1) by x = t / (1 - t²).
  const finite = Number.isFinite(upper - lower);
  const toUnit = (x: number) =>
    Number.isFinite(x) ? x / (0.5 + Math.hypot(0.5, x)) : Math.sign(x);
  const mapped = (t: number) => (f(t / (1 - t * t)) * (1 + t * t)) / (1 - t * t) ** 2;
  const integrand = finite ? f : mapped;
  const inside = breakpoints.filter((x) => x > lower && x < upper).sort((a, b) => a - b);
  const cuts = [lower, ...inside, upper].map((x) => (finite ? x : toUnit(x)));
  const { value, error, converged } = refinePanels(integrand, cuts, options);
  return { value, error, converged };
}
