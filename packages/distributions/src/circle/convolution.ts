import { wrap } from "@gyrestat/core";
import { once } from "@gyrestat/core/internal";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { circularMixture, type CircularMixtureParameters } from "./mixture.ts";
import { type Feature, massBetween } from "./numerical/mass.ts";
import { checkLaw, peaksOf } from "./shape.ts";

/** A law's peaks, and 0, where a wrapped positive variable has its jump. */
function featuresOf(law: CircularDistribution): Feature[] {
  return [...peaksOf(law), { at: 0, width: 0 }];
}

function partsOf(law: CircularDistribution): CircularMixtureParameters {
  const parameters = law.parameters as Partial<CircularMixtureParameters>;
  const { components, weights } = parameters;
  return law.family === "mixture" && components && weights
    ? { components, weights }
    : { components: [law], weights: [1] };
}

function convolvePair(
  first: CircularDistribution,
  second: CircularDistribution,
): CircularDistribution {
  const [own, other] = [first, second].map((law) => once(() => featuresOf(law)));
  /** E f(Θ₁), for an f that has the features of the second law, reflected about each of `pivots`. */
  const expect = (f: (t: number) => number, pivots: readonly number[]) =>
    massBetween(
      (t) => first.pdf(t) * f(t),
      [
        ...own(),
        ...pivots.flatMap((pivot) => other().map(({ at, width }) => ({ at: pivot - at, width }))),
      ],
    ).value;
  const pdf = (delta: number) => expect((t) => second.pdf(delta - t), [delta]);
  return circularDistribution({
    family: "convolution",
    parameters: { summands: [first, second] },
    location: 0,
    pdf,
    logPdf: (delta) => Math.log(pdf(delta)),
    cumulative(delta) {
      const [from, to] = [Math.min(0, delta), Math.max(0, delta)];
      return Math.sign(delta) * expect((t) => second.probability(from - t, to - t), [0, delta]);
    },
    moments(order) {
      const [a, b] = [first.moments(order), second.moments(order)];
      return {
        cos: a.cos.map((cos, k) => cos * b.cos[k] - a.sin[k] * b.sin[k]),
        sin: a.sin.map((sin, k) => sin * b.cos[k] + a.cos[k] * b.sin[k]),
      };
    },
    draw: (random) => wrap(first.draw(random) + second.draw(random)),
  });
}

/**
 * The law of the sum of two independent angles. Its moments are the products of theirs, and its
 * density is found by quadrature. If either is a mixture, so is the result, with a component for each
 * pair. Jin (2020), eqs. 4.10 and 4.30.
 *
 * @example
 * circularConvolution(heading, vonMises({ mu: 0, kappa: 50 })); // the heading as a compass reads it
 */
export function circularConvolution(
  first: CircularDistribution,
  second: CircularDistribution,
): CircularDistribution {
  checkLaw("first", first);
  checkLaw("second", second);
  const [a, b] = [partsOf(first), partsOf(second)];
  const sums = a.components.flatMap((one) => b.components.map((other) => convolvePair(one, other)));
  const weights = a.weights.flatMap((one) => b.weights.map((other) => one * other));
  return sums.length === 1 ? sums[0] : circularMixture(sums, { weights });
}
