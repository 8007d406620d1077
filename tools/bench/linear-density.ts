import { randomStream } from "@gyrestat/core";
import { densityBandwidth, kernelDensity } from "@gyrestat/nonparametrics";
import { type Measurement, race } from "./measure.ts";

const ROWS = 1_000_000;

function twoHumps(): Float64Array {
  const random = randomStream(1);
  return new Float64Array(ROWS).map(() => random.normal() + (random.uniform() < 0.3 ? 4 : 0));
}

export const LINEAR_DENSITY: Readonly<Record<string, () => Measurement>> = {
  "kde-1d"() {
    const x = twoHumps();
    return race(
      () => kernelDensity(x, { bandwidth: "silverman", gridSize: 512 }).density,
      { package: "stats", data: { x }, call: "density(x)", answer: "result$y" },
      "The difference is the error of R's 512 bins.",
    );
  },
  "plug-in-bandwidth"() {
    const x = twoHumps();
    return race(
      () => [densityBandwidth(x).value],
      { package: "stats", data: { x }, call: 'bw.SJ(x, method = "dpi")' },
      "The difference is the error of R's 1000 bins: with 20,000 it is about 0.001.",
    );
  },
};
