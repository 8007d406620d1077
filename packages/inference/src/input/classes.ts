import {
  cycleOf,
  type DistinctAngles,
  type Frame,
  type Sample,
  type SampleOptions,
  TWO_PI,
  wrap,
} from "@gyrestat/core";
import {
  checkNumber,
  collapseTies,
  floorIndex,
  formatNumber,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";

/** For angles that were rounded, or recorded as the midpoints of equal classes. */
export interface GroupedOptions extends SampleOptions {
  /** The width of a class, in the sample's unit. 0 says that the angles are exact. */
  readonly classWidth?: number;
}

export const GROUPED_OPTIONS: readonly (keyof GroupedOptions)[] = [...SAMPLE_OPTIONS, "classWidth"];

/** Classes round the circle, the first of them centred on `origin`. */
export interface Classes {
  readonly count: number;
  /** In radians; the mean width, if they differ. */
  readonly width: number;
  readonly origin: number;
  /** Only for unequal classes: their ascending limits, the last 2π past the first. */
  readonly limits?: Float64Array;
}

/** A sample with its classes, if it was given as counts in them. */
export interface ClassedSample extends Sample {
  readonly classes?: Classes;
}

/** How finely a sample was recorded. */
export interface Resolution {
  readonly distinct: DistinctAngles;
  /** Absent for exact angles, and for ties that fit no classes. */
  readonly classes?: Classes;
  /** Says so if there are ties that the classes, if any, do not explain. */
  readonly warnings: string[];
}

/** Angles that fit fewer classes than this are more likely a few clusters, finely recorded. */
const FEWEST_CLASSES = 4;
/** How far from a midpoint, in class widths, an angle may lie: enough for NNE written as 23°. */
const OFF_CENTRE = 0.03;
/** The smallest gap is taken to span at most this many classes. */
const MOST_CLASSES_IN_GAP = 90;
/** Classes are believed when unrounded angles would fit them with less than this probability. */
const COINCIDENCE = 1e-6;
/** An angle this far from a midpoint, in radians, is off it by rounding alone. */
const ROUNDING = 1e-13;

/** The largest distance, in class widths, from an angle to its midpoint; it stops once too large. */
function misfit(radians: Float64Array, count: number): number {
  let worst = ROUNDING * count;
  for (let i = 1; i < radians.length && worst <= OFF_CENTRE; i++) {
    const position = ((radians[i] - radians[0]) * count) / TWO_PI;
    worst = Math.max(worst, Math.abs(position - Math.round(position)));
  }
  return worst;
}

/** The fewest equal classes whose midpoints hold all of the distinct angles. */
function detectClassCount(radians: Float64Array): number | undefined {
  const seam = radians[0] + TWO_PI - radians[radians.length - 1];
  let inner = TWO_PI;
  for (let i = 1; i < radians.length; i++) inner = Math.min(inner, radians[i] - radians[i - 1]);
  // The gap across 0 is tried last, since it may be no more than 0 and 6.283 for one direction.
  for (const gap of seam < inner ? [inner, seam] : [inner]) {
    for (let parts = 1; parts <= MOST_CLASSES_IN_GAP; parts++) {
      const count = Math.round((parts * TWO_PI) / gap);
      const worst = misfit(radians, count);
      if (worst <= OFF_CENTRE && (2 * worst) ** (radians.length - 1) < COINCIDENCE) {
        return count >= FEWEST_CLASSES ? count : undefined;
      }
    }
  }
  return undefined;
}

/** With fewer tied pairs, or fewer distinct angles, heaping cannot be told from chance or a peak. */
const HEAPING_FROM = { pairs: 10, angles: 8 };

/**
 * Whether there are more ties than classes of this width explain, as when some observers round to 5°
 * and others to 1°. A smooth density gives about two pairs in neighbouring classes for each tied one.
 */
function isHeaped({ radians, weights }: DistinctAngles, width: number): boolean {
  let tied = 0;
  let neighbouring = 0;
  radians.forEach((theta, i) => {
    const next = (i + 1) % radians.length;
    tied += (weights[i] * (weights[i] - 1)) / 2;
    if (wrap(radians[next] - theta) < 1.5 * width) neighbouring += weights[i] * weights[next];
  });
  const enough = tied >= HEAPING_FROM.pairs && radians.length >= HEAPING_FROM.angles;
  return enough && neighbouring < tied / 2;
}

/** The width of the sample's own classes, or else `classWidth`, in radians of the cycle; or 0. */
export function readClassWidth({ classWidth = 0 }: GroupedOptions, sample: ClassedSample): number {
  if (sample.classes) return sample.classes.width;
  const cycle = cycleOf(sample.frame);
  return (TWO_PI * checkNumber("classWidth", classWidth, { min: 0, below: cycle / 2 })) / cycle;
}

/** Takes the classes from the sample or `classWidth` or, if there are ties, infers them. O(n log n). */
export function resolutionOf(sample: ClassedSample, options: GroupedOptions): Resolution {
  const distinct = collapseTies(sample);
  if (sample.classes) return { distinct, classes: sample.classes, warnings: [] };
  const { radians } = distinct;
  const inClasses = (count: number) => ({
    distinct,
    // Anchoring on the first row, not the smallest angle, keeps simulations the same under rotation.
    classes: { count, width: TWO_PI / count, origin: sample.radians[0] },
    warnings: [],
  });
  const width = readClassWidth(options, sample);
  if (width > 0) {
    const count = Math.round(TWO_PI / width);
    if (Math.abs(TWO_PI / width - count) > OFF_CENTRE || misfit(radians, count) > 0.25) {
      const requirement = "a whole fraction of the cycle, with the angles whole widths apart";
      rejectArgument("classWidth", requirement, options.classWidth);
    }
    return inClasses(count);
  }
  if (options.classWidth === 0 || distinct.weights.every((weight) => weight <= 1)) {
    return { distinct, warnings: [] };
  }
  const count = detectClassCount(radians);
  if (count !== undefined && !isHeaped(distinct, TWO_PI / count)) return inClasses(count);
  const warning = `The ${formatNumber(sample.n)} observations take only ${radians.length} values, with ties that equal classes do not explain. Rounding makes the p-value too small; pass classWidth if you know it.`;
  return { ...(count === undefined ? { distinct } : inClasses(count)), warnings: [warning] };
}

/** The weight in each class, starting from the one at the origin. */
export function classCounts(
  { radians, weights }: Pick<DistinctAngles, "radians" | "weights">,
  classes: Classes,
): Float64Array {
  const { count, width, origin, limits } = classes;
  const classOf = (theta: number) =>
    limits
      ? floorIndex(limits, limits[0] + wrap(theta - limits[0]))
      : Math.round(wrap(theta - origin) / width);
  const counts = new Float64Array(count);
  radians.forEach((theta, i) => (counts[classOf(theta) % count] += weights[i]));
  return counts;
}

/** The probability of each class under a law; by default the uniform one. */
export function classProbabilities(
  { count, width, origin, limits }: Classes,
  law?: CircularDistribution,
): Float64Array {
  const probabilities = new Float64Array(count).map((_, j) =>
    limits ? (limits[j + 1] - limits[j]) / TWO_PI : 1 / count,
  );
  if (!law) return probabilities;
  const start = wrap(origin - width / 2);
  const edges = probabilities.map((_, j) => wrap(limits ? limits[j] : start + j * width));
  const below = edges.map((edge) => law.cdf(edge));
  return below.map((from, j) => {
    const next = (j + 1) % count;
    // The class that holds 0 is where the distribution function starts again.
    return Math.max(0, below[next] - from + (edges[next] < edges[j] ? 1 : 0));
  });
}

/** While √n times the largest class probability is under this, a 5% level stays under about 6%. */
const NEGLIGIBLE_GROUPING = 0.02;
/** More classes than this take too long to simulate. */
export const MOST_SIMULATED_CLASSES = 100_000;

/** The classes of a sample, unless they are too fine to matter to a test against `law`. */
export function coarseClasses(
  { classes, distinct }: Resolution,
  n: number,
  law?: CircularDistribution,
): Classes | undefined {
  if (classes?.limits) return classes;
  if (!classes || classes.count > MOST_SIMULATED_CLASSES) return undefined;
  const peak = law
    ? distinct.radians.reduce((highest, theta) => Math.max(highest, law.pdf(theta)), 0)
    : 1 / TWO_PI;
  return Math.sqrt(n) * peak * classes.width < NEGLIGIBLE_GROUPING ? undefined : classes;
}

/** The field by which a result says that it allowed for equal classes. */
export function classWidthField(
  classes: Classes | undefined,
  frame: Frame,
): { classWidth?: number } {
  return classes && !classes.limits ? { classWidth: cycleOf(frame) / classes.count } : {};
}
