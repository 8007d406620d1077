import {
  type AngleInput,
  type DistinctAngles,
  type GroupedAngles,
  inverseBesselRatio,
  isGroupedAngles,
  type Sample,
  type SampleOptions,
  TWO_PI,
} from "@gyrestat/core";
import { collapseTies, once, readSample, rejectArgument } from "@gyrestat/core/internal";
import type { CircularDistribution } from "../circle/distribution.ts";
import { featureAt, massBetween } from "../circle/numerical/mass.ts";
import { startingResultant } from "../circle/starting-resultant.ts";
import type { StartingMoments } from "./family.ts";

type Weighted = Pick<DistinctAngles, "radians" | "weights">;

/** Single angles or counts in classes, with their likelihood. */
export interface Observations {
  /** For counts, the midpoints of the classes, weighted. */
  readonly sample: Sample;
  readonly grouped?: GroupedAngles;
  moments(family: string): StartingMoments;
  logLikelihood(law: CircularDistribution): number;
  /** The same, or for a large sample a close and much cheaper stand-in. */
  readonly searchLikelihood: (law: CircularDistribution) => number;
}

/** A sample with more distinct angles than this is condensed for the search. */
const CONDENSE_ABOVE = 4096;
/** A block holds at most one in this many angles, and spans at most that share of the circle. */
const BLOCKS = 1000;

/**
 * Replaces each block of neighbouring angles by the two that share its weight, mean, variance and
 * third moment. The sum of a smooth function then errs by the fourth power of a block's length.
 */
function condense({ radians, weights }: Weighted): Weighted {
  const nodes: number[] = [];
  const shares: number[] = [];
  const most = radians.length / BLOCKS;
  for (let first = 0, end = 0; first < radians.length; first = end) {
    const reach = radians[first] + TWO_PI / BLOCKS;
    while (end < radians.length && end < first + most && radians[end] < reach) end++;
    const about = (centre: number, power: number) => {
      let total = 0;
      for (let i = first; i < end; i++) total += weights[i] * (radians[i] - centre) ** power;
      return total;
    };
    if (end - first <= 2) {
      nodes.push(...radians.subarray(first, end));
      shares.push(...weights.subarray(first, end));
      continue;
    }
    const weight = about(0, 0);
    const mean = radians[first] + about(radians[first], 1) / weight;
    const variance = about(mean, 2) / weight;
    const lean = about(mean, 3) / (2 * weight * variance);
    const radius = Math.sqrt(lean * lean + variance);
    nodes.push(mean + lean - radius, mean + lean + radius);
    shares.push((weight * (1 + lean / radius)) / 2, (weight * (1 - lean / radius)) / 2);
  }
  return { radians: Float64Array.from(nodes), weights: Float64Array.from(shares) };
}

function sumOfLogs(law: CircularDistribution, { radians, weights }: Pick<Sample, keyof Weighted>) {
  let total = 0;
  for (let i = 0; i < radians.length; i++) {
    total += (weights ? weights[i] : 1) * law.logPdf(radians[i]);
  }
  return total;
}

/** A smaller probability is near underflow. */
const TINY = 1e-280;

/** ln of the probability of an arc, however far out in a tail. */
function logProbability(law: CircularDistribution, from: number, to: number): number {
  const probability = law.probability(from, to);
  if (probability > TINY) return Math.log(probability);
  const top = Math.max(law.logPdf(from), law.logPdf(to));
  const logShare = (offset: number) => law.logPdf(from + offset) - top;
  const ends = [0, to - from].map((at) => featureAt(logShare, at));
  return (
    top + Math.log(massBetween((offset) => Math.exp(logShare(offset)), ends, 0, to - from).value)
  );
}

function sumOverClasses(law: CircularDistribution, { counts, limits }: GroupedAngles): number {
  let total = 0;
  for (let j = 0; j < counts.length; j++) {
    if (counts[j] > 0) total += counts[j] * logProbability(law, limits[j], limits[j + 1]);
  }
  return total;
}

function secondMoment({ radians, weights }: Weighted, n: number, mu: number) {
  let [cos, sin] = [0, 0];
  for (let i = 0; i < radians.length; i++) {
    cos += weights[i] * Math.cos(2 * (radians[i] - mu));
    sin += weights[i] * Math.sin(2 * (radians[i] - mu));
  }
  return { cos: cos / n, sin: sin / n };
}

/** Checks the data of a fit. */
export function readObservations(
  data: AngleInput | GroupedAngles,
  options: SampleOptions,
): Observations {
  const grouped = isGroupedAngles(data) ? data : undefined;
  if (grouped && options.weights) {
    rejectArgument("weights", "left out for counts in classes", options.weights);
  }
  const sample = isGroupedAngles(data)
    ? readSample(data.midpoints, { weights: data.counts })
    : readSample(data, options);
  const searched = once((): Weighted => {
    const distinct = collapseTies(sample);
    return distinct.radians.length > CONDENSE_ABOVE ? condense(distinct) : distinct;
  });
  return {
    sample,
    grouped,
    moments(family) {
      const { mu, length, variance } = startingResultant(sample, family);
      const second = once(() => secondMoment(searched(), sample.n, mu));
      return {
        mu,
        length,
        variance,
        kappa: inverseBesselRatio(length, variance),
        get second() {
          return second();
        },
        get angles() {
          return searched();
        },
      };
    },
    logLikelihood: (law) => (grouped ? sumOverClasses(law, grouped) : sumOfLogs(law, sample)),
    searchLikelihood: (law) =>
      grouped ? sumOverClasses(law, grouped) : sumOfLogs(law, searched()),
  };
}
