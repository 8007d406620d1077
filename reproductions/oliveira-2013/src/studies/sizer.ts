import { circleGrid, differentiateSeries, gridEvaluator, logSpace } from "@gyrestat/core";
import {
  circSizerDensity,
  circSizerRegression,
  type RegressionMethod,
  type SizerInterval,
  type SizerRing,
} from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { MODELS } from "../models.ts";
import { smoothedSeries } from "../smoothed.ts";

/** The ten rings of section 3.5, from ν = 100 down to 1 as in the tables. */
export const RINGS: Float64Array = logSpace(100, 1, 10);
const GRID_SIZE = 250;
/** Pointwise coverage is kept at every tenth angle. */
const THINNING = 10;

export interface SizerCell {
  readonly model: string;
  readonly n: number;
  readonly interval: SizerInterval;
  readonly resamples?: number;
}

/** An entry for each ring. */
export interface SizerOutcome {
  readonly modes: readonly number[];
  /** Whether the band held the true slope at every angle that is not sparse. */
  readonly covered: readonly boolean[];
  /** For pointwise intervals: "1" for each of 25 angles at which the interval held it, else "0". */
  readonly hits?: readonly string[];
}

const holds = (ring: SizerRing, slope: number, i: number) =>
  ring.lower[i] <= slope && slope <= ring.upper[i];
const covers = (ring: SizerRing, truth: Float64Array) =>
  truth.every((slope, i) => ring.classes[i] === "sparse" || holds(ring, slope, i));

/** Tables 3.1 to 3.4 and figures 3.4 to 3.7: the modes that a density map finds, and its coverage. */
export const densityMaps: Study<SizerCell, SizerOutcome> = {
  module: import.meta.url,
  name: "density-maps",
  batchSize: 10,
  prepare({ model, n, interval, resamples }) {
    const grid = gridEvaluator(GRID_SIZE);
    const truths = Array.from(
      RINGS,
      (nu) => grid.evaluate(differentiateSeries(smoothedSeries(MODELS[model], nu)))[0],
    );
    const hitsOf = (ring: SizerRing, r: number) =>
      Array.from(truths[r], (slope, i) =>
        i % THINNING === 0 ? Number(holds(ring, slope, i)) : "",
      ).join("");
    return (random) => {
      const sample = MODELS[model].sample(n, { seed: random });
      const { rings } = circSizerDensity(sample, {
        bandwidths: RINGS,
        gridSize: GRID_SIZE,
        interval,
        replicates: resamples,
        seed: random,
      });
      return {
        modes: rings.map((ring) => ring.modes.length),
        covered: rings.map((ring, r) => covers(ring, truths[r])),
        hits: interval.startsWith("pointwise") ? rings.map(hitsOf) : undefined,
      };
    };
  },
};

/** Figure 3.10: the coverage of simultaneous normal bands for pure noise at 250 even angles. */
export const regressionMaps: Study<{ method: RegressionMethod }, Pick<SizerOutcome, "covered">> = {
  module: import.meta.url,
  name: "regression-maps",
  batchSize: 10,
  prepare:
    ({ method }) =>
    (random) => {
      const x = circleGrid(250);
      const { rings } = circSizerRegression(
        x,
        x.map(() => random.normal()),
        { method, design: "fixed", interval: "simultaneous-normal" },
      );
      return {
        covered: rings.map((ring) =>
          covers(
            ring,
            ring.slope.map(() => 0),
          ),
        ),
      };
    },
};
