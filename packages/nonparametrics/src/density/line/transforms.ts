import { GyrestatError, normalCdf, normalPdf, normalQuantile } from "@gyrestat/core";
import { checkNumber, checkOptions, choose, rejectArgument } from "@gyrestat/core/internal";
import type { Curve } from "./kernel-sums.ts";
import { type LineSample, lineSample } from "./line-sample.ts";
import { type Bounds, readBounds } from "./reflection.ts";

/**
 * With a and b the bounds: `log` is ln(x - a), `probit` is Φ⁻¹((x - a) / (b - a)), and `{ power }`
 * is sign(λ) (x - a)^λ. By default a is 0, and for `probit` b is 1.
 */
export type DensityTransform = "log" | "probit" | { readonly power: number };

/** An increasing map t from the open interval `bounds` onto `image`. */
export interface Transform {
  readonly name: string;
  readonly bounds: Bounds;
  readonly image: Bounds;
  readonly forward: (x: number) => number;
  readonly inverse: (y: number) => number;
  /** t′, t″ and t‴. */
  readonly slopes: (x: number) => readonly [number, number, number];
}

function power(exponent: number, bounds: Bounds): Transform {
  const [lower] = bounds;
  if (lower === -Infinity) rejectArgument("bounds[0]", "finite for this transform", lower);
  const sign = Math.sign(exponent);
  const forward = (x: number) => (sign ? sign * (x - lower) ** exponent : Math.log(x - lower));
  return {
    name: sign ? `power ${exponent}` : "log",
    bounds,
    image: [forward(lower), forward(bounds[1]) + 0],
    forward,
    inverse: (y) => lower + (sign ? Math.abs(y) ** (1 / exponent) : Math.exp(y)),
    slopes(x) {
      const first = (Math.abs(exponent) || 1) * (x - lower) ** (exponent - 1);
      const second = (first * (exponent - 1)) / (x - lower);
      return [first, second, (second * (exponent - 2)) / (x - lower)];
    },
  };
}

function probit(bounds: Bounds): Transform {
  const [lower, upper] = bounds;
  const length = upper - lower;
  if (length === Infinity) rejectArgument("bounds", "finite for the probit transform", bounds);
  // From the nearer bound, which keeps the digits of both tails.
  const forward = (x: number) =>
    x - lower < upper - x
      ? normalQuantile((x - lower) / length)
      : -normalQuantile((upper - x) / length);
  return {
    name: "probit",
    bounds,
    image: [-Infinity, Infinity],
    forward,
    inverse: (y) => (y < 0 ? lower + length * normalCdf(y) : upper - length * normalCdf(-y)),
    slopes(x) {
      const t = forward(x);
      const first = 1 / (length * normalPdf(t));
      return [first, t * first ** 2, (1 + 2 * t * t) * first ** 3];
    },
  };
}

/** Checks a transform against its bounds, and applies it to the sample. */
export function transformSample(
  sample: LineSample,
  given: DensityTransform,
  givenBounds: Bounds | undefined,
): { readonly transform: Transform; readonly sample: LineSample } {
  const bounds = readBounds(givenBounds ?? [0, given === "probit" ? 1 : Infinity], sample);
  let transform: Transform;
  if (typeof given === "object") {
    checkOptions(given, ["power"]);
    transform = power(checkNumber("transform.power", given.power), bounds);
  } else {
    transform = choose("transform", given, { log: (b: Bounds) => power(0, b), probit })(bounds);
  }
  const lost = sample.extent.find((value) => !Number.isFinite(transform.forward(value)));
  if (lost !== undefined) {
    throw new GyrestatError(
      "invalid-value",
      `The ${transform.name} transform sends the value ${lost} to infinity. Give bounds a little beyond the data, or drop the transform to reflect at them.`,
    );
  }
  const { values, weights, n, missing } = sample;
  return {
    transform,
    sample: lineSample({ values: values.map(transform.forward), weights, n, missing }),
  };
}

/** The density g(t(x)) t′(x), from the estimate g of the transformed sample. */
export function transformed(curve: Curve, { bounds, forward, slopes }: Transform): Curve {
  const [lower, upper] = bounds;
  return {
    derivative(order) {
      if (order > 2) rejectArgument("order", "at most 2 for a transformed estimate", order);
      const inner = Array.from({ length: order + 1 }, (_, r) => curve.derivative(r));
      return (x) => {
        const y = x < lower || x > upper ? NaN : forward(x);
        if (!Number.isFinite(y)) return 0;
        const [a, b, c] = slopes(x);
        const chain = [[a], [b, a * a], [c, 3 * a * b, a * a * a]][order];
        // A slope may overflow where the estimate has long since underflowed.
        return inner.reduce((total, f, r) => total + (f(y) * chain[r] || 0), 0);
      };
    },
    cdf: (x) => (x <= lower ? 0 : x >= upper ? 1 : curve.cdf(forward(x))),
  };
}
