import { linearSpace, randomStream } from "@gyrestat/core";
import { loadDataset } from "@gyrestat/datasets";
import { kernelRegression, regressionBandwidth } from "@gyrestat/nonparametrics";
import { type Measurement, race } from "./measure.ts";

const PREDICTORS = ["oecd", "year", "initgdp", "popgro", "inv", "humancap"];
const STARTS = 2;
const LARGE = 1_000_000;
const GRID_SIZE = 401;

function mixedCrossValidation(): Measurement {
  const table = loadDataset("oecdpanel");
  const x = Object.fromEntries(PREDICTORS.map((name) => [name, table.column(name)]));
  const growth = table.column("growth");
  const types = { oecd: "unordered", year: "ordered" } as const;
  return race(
    () => [regressionBandwidth(x, growth, { types, degree: 0, starts: STARTS }).criterion ?? NaN],
    {
      package: "np",
      data: { ...x, growth },
      setUp: `options(np.messages = FALSE)
        x <- data.frame(oecd = factor(oecd), year = ordered(year), initgdp, popgro, inv, humancap)`,
      // Every choice is spelt out, as the defaults differ between versions.
      call: `npregbw(xdat = x, ydat = growth, regtype = "lc", bwmethod = "cv.ls", nmulti = ${STARTS},
        ckertype = "gaussian", ukertype = "aitchisonaitken", okertype = "liracine")`,
      answer: "result$fval",
    },
    (ours, theirs) =>
      `Six bandwidths on 616 rows, from ${STARTS} starts. The criterion reached is ${ours[0].toPrecision(8)}, and the peer's ${theirs[0].toPrecision(8)}.`,
  );
}

function localLinear(): Measurement {
  const random = randomStream(1);
  const x = new Float64Array(LARGE).map(() => random.uniform());
  const y = x.map((at) => Math.sin(4 * Math.PI * at) + random.normal());
  const grid = linearSpace(0, 1, GRID_SIZE);
  return race(
    () => kernelRegression(x, y, { bandwidth: "plug-in" }).predict(grid),
    {
      package: "KernSmooth",
      data: { x, y },
      call: `locpoly(x, y, degree = 1, bandwidth = dpill(x, y), gridsize = ${GRID_SIZE}, range.x = c(0, 1))`,
      answer: "result$y",
    },
    "A plug-in bandwidth and the curve, on a million rows. Ours also gives every fitted value, the cross-validation error and a band.",
  );
}

export const LOCAL_REGRESSION: Readonly<Record<string, () => Measurement>> = {
  "mixed-regression-cv": mixedCrossValidation,
  "local-linear": localLinear,
};
