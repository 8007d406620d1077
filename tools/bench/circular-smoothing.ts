import { angles, circleGrid, randomStream } from "@gyrestat/core";
import { loadDataset } from "@gyrestat/datasets";
import {
  circSizerDensity,
  circularDensity,
  circularDensityBandwidth,
  circularRegression,
  type DensitySelector,
} from "@gyrestat/nonparametrics";
import { MODELS } from "@gyrestat/oliveira-2013";
import { type Measurement, race, type RPeer } from "./measure.ts";

/** The peer's search range for the bootstrap and the plug-in, used for every selector on both sides. */
const RANGE = [0, 100] as const;

const trimodal = () => MODELS.M11.sample(1000, { seed: 1 });

const npcirc = (data: RPeer["data"], call: string, answer?: string): RPeer => ({
  package: "NPCirc",
  data,
  setUp: "x <- circular(x)",
  call,
  answer,
});

const selector = (method: DensitySelector, call: string) => () => {
  const x = trimodal();
  return race(
    () => [circularDensityBandwidth(x, { method, range: RANGE }).value],
    npcirc({ x }, call),
  );
};

export const CIRCULAR_SMOOTHING: Readonly<Record<string, () => Measurement>> = {
  "circular-density"() {
    const x = angles(loadDataset("speed.wind").column("Direction"), {
      unit: "degrees",
      missing: "drop",
    }).radians;
    const peer = npcirc(
      { x, grid: circleGrid(512) },
      "kern.den.circ(x, z = circular(grid), bw = 100, n = 2)",
      "result$y",
    );
    return race(() => circularDensity(x, { bandwidth: 100, gridSize: 512 }).density, peer);
  },
  "circular-lscv": selector("least-squares-cv", 'bw.CV(x, method = "LSCV", upper = 100)'),
  "circular-lcv": selector("likelihood-cv", 'bw.CV(x, method = "LCV", upper = 100)'),
  "circular-regression-cv"() {
    const x = trimodal();
    const random = randomStream(2);
    const y = x.map((theta) => Math.sin(theta) + Math.SQRT1_2 * random.normal());
    const peer = npcirc({ x, y }, 'bw.reg.circ.lin(x, y, method = "LL", upper = 100)');
    return race(() => [circularRegression(x, y, { range: RANGE }).bandwidth.value], peer);
  },
  "circular-bootstrap-bandwidth": selector("bootstrap", "bw.boot(x, upper = 100)"),
  "circular-plug-in": selector("plug-in", "bw.pi(x, upper = 100)"),
  "circsizer-density"() {
    const x = trimodal();
    const bandwidths = [5, 20, 80];
    const ours = () => {
      const { rings } = circSizerDensity(x, {
        bandwidths,
        interval: "pointwise-bootstrap",
        replicates: 500,
        gridSize: 250,
      });
      return (["lower", "upper"] as const).flatMap((end) =>
        rings.flatMap((ring) => [...ring[end]]),
      );
    };
    // The peer orders its rings from rough to smooth, and its grid includes both 0 and 2π.
    const ends =
      "sapply(1:2, function(end) apply(result$CI[[end]][3:1, ], 1, function(ring) approx(seq(0, 1, length.out = 250), ring, (0:249) / 250)$y))";
    const peer = npcirc(
      { x, bandwidths },
      "circsizer.density(x, bws = bandwidths, ngrid = 250, B = 500, display = FALSE)",
      ends,
    );
    return race(
      ours,
      peer,
      "The two sides draw different resamples, so their intervals differ by bootstrap noise.",
    );
  },
};
