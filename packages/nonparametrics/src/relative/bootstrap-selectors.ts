import { linearSpace, type RandomStream, trigonometricSums } from "@gyrestat/core";
import { floorIndex } from "@gyrestat/core/internal";
import { replicate } from "@gyrestat/inference/internal";
import { readRange, searchBandwidth } from "../bandwidth/search.ts";
import { linearBins } from "../grid/bins.ts";
import { gridConvolution } from "../grid/convolution.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { smoothingKernel } from "../kernel/kernels.ts";
import type { GradedSamples } from "./grades.ts";
import {
  cellsFor,
  distanceMasses,
  exactRankLaws,
  miseFunction,
  rankAxis,
  type RankLaws,
} from "./mise.ts";
import { referenceRoughness } from "./reference-laws.ts";
import { binGrades, gradeSmoother, mergeGrades } from "./reflection.ts";
import {
  bernsteinReference,
  canonicalScale,
  noiseOf,
  pilotRule,
  type Selector,
  type SelectorOptions,
  usualRange,
} from "./selection.ts";
import { uniformKernelCdf, type Walls } from "./uniform-cdf.ts";

const USUAL_REPLICATES = 200;
/** The pilot estimate is tabulated on at least this many cells, and this many to its bandwidth. */
const PILOT_CELLS = { least: 200, perBandwidth: 20 };

const gaussian = () => smoothingKernel("gaussian");

/** A bootstrap world: its MISE at a Gaussian bandwidth, and the least that could minimise it. */
interface World {
  readonly mise: (least: number) => (h: number) => number;
  readonly least: number;
  readonly pilots?: Record<string, number>;
}

/** Every bootstrap takes the reflected Gaussian estimate at a pilot bandwidth g for the truth. */
function bootstrapSelector(
  method: string,
  worldOf: (data: GradedSamples, g: number, options: SelectorOptions) => World,
): Selector {
  return (data, kernel: Kernel, options) => {
    const { functional, cdfBandwidth } = bernsteinReference(data, options.components);
    const g = pilotRule(gaussian(), 4, functional(6))(noiseOf(data, functional(0)));
    const world = worldOf(data, g, options);
    const stretch = canonicalScale(kernel) / canonicalScale(gaussian());
    const range = readRange("h", options.range, () => [Math.min(0.1, world.least) * stretch, 1]);
    const mise = world.mise(range[0] / stretch);
    const criterion = (h: number) => mise(h / stretch);
    return {
      ...searchBandwidth({ parameter: "h", method, criterion, range }, {}),
      pilots: { gR: cdfBandwidth, g, ...world.pilots },
    };
  };
}

/**
 * Visits resamples, both ascending: uniform values for the reference, and draws from the pilot
 * estimate for the comparison. Returns how many there were.
 */
function resample(
  { grades: { values }, facts }: GradedSamples,
  g: number,
  options: SelectorOptions,
  visit: (reference: Float64Array, comparison: Float64Array) => void,
): number {
  const [reference, comparison] = [facts.referenceSize, values.length].map(
    (size) => new Float64Array(size),
  );
  const draw = (random: RandomStream) => {
    for (let i = 0; i < reference.length; i++) reference[i] = random.uniform();
    for (let j = 0; j < comparison.length; j++) {
      const z = values[random.integer(values.length)] + g * random.normal();
      comparison[j] = Math.abs(z - 2 * Math.round(z / 2));
    }
    visit(reference.sort(), comparison.sort());
    return 0;
  };
  const replicates = options.replicates ?? USUAL_REPLICATES;
  return replicate({ cost: facts.n, draw }, { ...options, replicates }).length;
}

const ranksIn = (reference: Float64Array, comparison: Float64Array) =>
  comparison.map((x) => (floorIndex(reference, x) + 1) / reference.length);

/** The world of eq. 2.40, whose estimate uses ranks and is not reflected. */
function rankWorld(
  data: GradedSamples,
  g: number,
  lawsOf: (density: Float64Array) => RankLaws,
): World {
  const { referenceSize, comparisonSize } = data.facts;
  const least = Math.max(PILOT_CELLS.least, PILOT_CELLS.perBandwidth / g);
  const cells = cellsFor(referenceSize, least);
  const distinct = mergeGrades(data.grades);
  const grades = distinct.values.length > cells ? binGrades(distinct, cells) : distinct;
  const { pdf } = gradeSmoother(grades, gaussian(), g);
  const density = new Float64Array(cells).map((_, j) => pdf((j + 0.5) / cells));
  return {
    least: Math.max(usualRange(data)[0], 1 / cells),
    mise: () => miseFunction(density, lawsOf(density), comparisonSize, gaussian()),
  };
}

/** h_CE: the bootstrap MISE in closed form, with no resampling; eq. 2.41. */
export const exactBootstrap: Selector = bootstrapSelector("exact-bootstrap", (data, g) =>
  rankWorld(data, g, (density) => exactRankLaws(density, data.facts.referenceSize)),
);

/** h_MC: the same criterion, with the laws of the ranks found by resampling. */
export const rankBootstrap: Selector = bootstrapSelector("bootstrap", (data, g, options) =>
  rankWorld(data, g, ({ length: cells }) => {
    const { referenceSize, comparisonSize: n1 } = data.facts;
    const axis = rankAxis(referenceSize, cells);
    const [single, pairs] = [new Float64Array(axis.count), new Float64Array(axis.count)];
    const count = resample(data, g, options, (reference, comparison) => {
      const bins = linearBins([ranksIn(reference, comparison)], [axis]);
      const lags = distanceMasses(bins);
      lags[0] -= n1;
      for (let i = 0; i < axis.count; i++) {
        single[i] += bins[i];
        pairs[i] += lags[i];
      }
    });
    return {
      single: single.map((total) => total / (count * n1)),
      distance: pairs.map((total) => total / (count * n1 * Math.max(1, n1 - 1))),
    };
  }),
);

/** The series is cut where π k h reaches this, and the square of a term's damping is 1e-4. */
const SERIES_REACH = 3;
/** No pilot has more curvature than one bump, whose best bandwidth is 1.06 g n^(-1/5). */
const LEAST_SHARE_OF_PILOT = 0.75;

/**
 * The world of eqs. 2.42 and 2.43. A reflected Gaussian estimate is the cosine series
 * 1 + 2 Σ cₖ exp(-(πkh)²/2) cos πkt, with cₖ the mean of cos πkZ. So the means of cₖ and cₖ² over the
 * resamples give the MISE at every h.
 */
function smoothWorld(
  data: GradedSamples,
  g: number,
  options: SelectorOptions,
  grade: (reference: Float64Array, comparison: Float64Array) => Float64Array,
): World {
  const n1 = data.facts.comparisonSize;
  const damping = (k: number, h: number) => Math.exp(-((Math.PI * k * h) ** 2) / 2);
  function mise(least: number) {
    const order = Math.ceil(SERIES_REACH / (Math.PI * least));
    const cosineSums = (grades: Float64Array) =>
      trigonometricSums(
        grades.map((z) => Math.PI * z),
        order,
      ).cos;
    const truth = cosineSums(data.grades.values).map((total, k) => (total / n1) * damping(k, g));
    const [first, second] = [new Float64Array(order + 1), new Float64Array(order + 1)];
    const count = resample(data, g, options, (reference, comparison) => {
      const sums = cosineSums(grade(reference, comparison));
      for (let k = 1; k <= order; k++) {
        first[k] += sums[k] / n1;
        second[k] += (sums[k] / n1) ** 2;
      }
    });
    return (h: number) => {
      let total = 0;
      for (let k = 1; k <= order; k++) {
        const q = damping(k, h);
        total += (q * (q * second[k] - 2 * truth[k] * first[k])) / count + truth[k] ** 2;
      }
      return 2 * total;
    };
  }
  return { mise, least: LEAST_SHARE_OF_PILOT * g * n1 ** (-1 / 5) };
}

/**
 * The best uniform-kernel bandwidth for the distribution function of n uniform values. With no
 * reflection its MISE is b³/20 + (1/6 - b/3 + b²/3 - 2b³/15) / n. With reflection it would be 0 at
 * b = 1, which would take all the reference sample's noise out of the bootstrap.
 */
function uniformSampleBandwidth(n: number): number {
  return 1 / (1 + Math.sqrt(1 + 3 * ((3 * n) / 20 - 2 / 5)));
}

/** h_SUMC: resamples a uniform reference, and smooths its distribution function. */
export const uniformBootstrap: Selector = bootstrapSelector(
  "uniform-bootstrap",
  (data, g, options) => {
    if (data.method === "empirical") return smoothWorld(data, g, options, ranksIn);
    const b0 = uniformSampleBandwidth(data.facts.referenceSize);
    const world = smoothWorld(data, g, options, (reference, comparison) =>
      uniformKernelCdf(reference, b0, comparison, "unit"),
    );
    return { ...world, pilots: { b0 } };
  },
);

/** The table of the reference's smooth law: its margin, and its nodes to a bandwidth. */
const TABLE = { margin: 5, perBandwidth: 8, mostCells: 2 ** 18 };

/** The quantile function of a Gaussian kernel estimate, linear between the nodes of a table. */
function smoothQuantile(sorted: Float64Array, h: number, walls: Walls): (p: number) => number {
  const reflected = walls === "zero" && sorted[0] < TABLE.margin * h;
  const to = sorted[sorted.length - 1] + TABLE.margin * h;
  const from = reflected ? -to : sorted[0] - TABLE.margin * h;
  const half = Math.min(TABLE.mostCells, Math.ceil((TABLE.perBandwidth * (to - from)) / h / 2));
  const axes = [{ from, to, count: 2 * half + 1 }];
  const { pdf } = gaussian();
  const heights = gridConvolution(linearBins([sorted], axes), axes, [TABLE.margin * h]).convolve(
    ([distance]) => pdf(distance / h),
  );
  const density = reflected ? heights.slice(half).map((y, i) => y + heights[half - i]) : heights;
  const nodes = linearSpace(reflected ? 0 : from, to, density.length);
  let mass = 0;
  const cdf = density.map((y, i) => (mass += i && Math.max(0, y + density[i - 1])));
  return (p) => {
    const i = Math.min(cdf.length - 2, floorIndex(cdf, p * mass));
    const share = (p * mass - cdf[i]) / (cdf[i + 1] - cdf[i]) || 0;
    return nodes[i] + share * (nodes[i + 1] - nodes[i]);
  };
}

/** h_SMC: resamples a kernel estimate of the reference law, on the data's own scale. */
export const smoothBootstrap: Selector = bootstrapSelector(
  "smooth-bootstrap",
  (data, g, options) => {
    const { reference, referenceBandwidth: h0, positive } = data;
    if (h0 === undefined) return smoothWorld(data, g, options, ranksIn);
    const { scale, roughness } = referenceRoughness(reference, 3, positive);
    // The thesis prints n₁ here, but this pilot smooths the reference sample.
    const ratio = (2 * gaussian().derivative(4)(0)) / (roughness * reference.length);
    const g1 = scale * ratio ** (1 / 7) || h0;
    const walls = positive ? "zero" : "none";
    const quantile = smoothQuantile(reference, g1, walls);
    const world = smoothWorld(data, g, options, (uniform, grades) =>
      uniformKernelCdf(uniform.map(quantile), h0, grades.map(quantile), walls),
    );
    return { ...world, pilots: { g1 } };
  },
);
