import { integrate, TWO_PI, wrapSigned } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";
import type { LinearDistribution } from "../line/distribution.ts";
import {
  type CircularDefinition,
  type CircularDistribution,
  circularDistribution,
} from "./distribution.ts";
import { sumOverImages, type WrappedParts } from "./wrapping.ts";

/** Images with less mass than this beyond them are left out. */
const TAIL = 1e-15;
/** A law that spreads over more turns has its far images summed as an integral. */
const MOST_TURNS = 800;
/** How closely quadrature approaches the end of a support, where a density may be infinite. */
const EDGE_WIDTH = 1e-13;

/** The sum of the density over all images outside `first` to `last`, by the Euler-Maclaurin formula. */
function farImages(
  law: LinearDistribution,
  first: number,
  last: number,
): (delta: number) => number {
  return (delta) => {
    const [low, high] = [delta + TWO_PI * first, delta + TWO_PI * last];
    const mass = law.cdf(low - Math.PI) + (1 - law.cdf(high + Math.PI));
    const slopes = law.pdf(high + TWO_PI) - law.pdf(high) + law.pdf(low - TWO_PI) - law.pdf(low);
    return mass / TWO_PI + slopes / 24;
  };
}

function wrappedParts(law: LinearDistribution): WrappedParts {
  const turnOf = (x: number) => Math.round(x / TWO_PI);
  const [first, last] = [turnOf(law.quantile(TAIL)) - 1, turnOf(law.quantile(1 - TAIL)) + 1];
  if (last - first <= MOST_TURNS) return sumOverImages(law, first, last);
  // The images that are summed one by one must include the roughest part of the density.
  const edge = law.support.find(Number.isFinite);
  const centre = turnOf(edge ?? law.quantile(0.5));
  const window = [centre - MOST_TURNS / 2, centre + MOST_TURNS / 2] as const;
  const [near, far] = [sumOverImages(law, ...window), farImages(law, ...window)];
  return {
    logPdf: (delta) => Math.log(Math.exp(near.logPdf(delta)) + far(delta)),
    cumulative: (delta) =>
      near.cumulative(delta) + integrate(far, { lower: -Math.PI, upper: delta }).value,
  };
}

/** All of the definition of a wrapped law but its name. */
export function wrapping(
  law: LinearDistribution,
): Omit<CircularDefinition<unknown>, "family" | "parameters"> {
  if (law?.kind !== "linear-distribution") rejectArgument("law", "a distribution on the line", law);
  return {
    location: 0,
    ...wrappedParts(law),
    draw: (random) => law.draw(random),
    features: () => [
      ...[0.1, 0.3, 0.5, 0.7, 0.9].map((p) => ({
        at: wrapSigned(law.quantile(p)),
        width: law.quantile(p + 0.05) - law.quantile(p - 0.05),
      })),
      ...law.support
        .filter(Number.isFinite)
        .map((end) => ({ at: wrapSigned(end), width: EDGE_WIDTH })),
    ],
  };
}

/**
 * The law of X mod 2π, whose density is Σ f(θ + 2πk). Beyond 400 turns from its centre, or from the
 * end of its support, the density must be smooth. Jin (2020), eq. 4.2.
 *
 * @example
 * wrapped(quasiLindley({ rate: 0.5, alpha: 2 })).pdf(1);
 */
export function wrapped<Law extends LinearDistribution>(
  law: Law,
): CircularDistribution<{ readonly law: Law }> {
  return circularDistribution({
    ...wrapping(law),
    family: `wrapped ${law.family}`,
    parameters: { law },
  });
}
