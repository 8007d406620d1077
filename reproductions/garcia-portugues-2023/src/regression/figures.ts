import { linearSpace } from "@gyrestat/core";
import type { KernelRegression, LocalLikelihood } from "@gyrestat/nonparametrics";
import { type Figure, type Line, smoothPlot, type SmoothPlotOptions } from "@gyrestat/plot";
import type { RegressionExample } from "./designs.ts";

const CURVE_POINTS = 150;
/** A local polynomial is drawn this many bandwidths to each side. */
const LOCAL_REACH = 2;
const FAINTEST_POINT = 0.12;

/** The regression function of an example, over the range of its sample. */
export function trueRegression({ x, truth }: RegressionExample): Line {
  const grid = linearSpace(Math.min(...x), Math.max(...x), CURVE_POINTS);
  return { x: grid, y: grid.map(truth), name: "truth", color: "#222222", dash: "dash" };
}

/** A frame of Figure 4.2 or 5.1: the polynomial fitted at one point, and rows shaded by weight. */
export function localFitFrame(
  fit: KernelRegression | LocalLikelihood,
  at: number,
  options: SmoothPlotOptions,
): Figure {
  const h = fit.bandwidth.value;
  const { values } = fit.evaluate(at).coefficients;
  const near = linearSpace(at - LOCAL_REACH * h, at + LOCAL_REACH * h, CURVE_POINTS / 5);
  const eta = near.map((x) => values.reduceRight((total, beta) => total * (x - at) + beta));
  const y = fit.kind === "local-likelihood" ? eta.map((one) => 1 / (1 + Math.exp(-one))) : eta;
  const frame = smoothPlot(
    [
      { fit, name: "estimate" },
      { x: near, y, name: "local fit" },
      { x: [at], y: fit.predict(at), markers: true, color: "#222222" },
    ],
    { bands: false, ...options },
  );
  const opacity = Array.from(fit.rows.x[0], (x) =>
    Math.max(FAINTEST_POINT, Math.exp(-(((x - at) / h) ** 2) / 2)),
  );
  frame.data[0].marker = { size: 5, color: "#444444", opacity };
  return frame;
}
