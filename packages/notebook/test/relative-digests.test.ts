import { parseResult } from "@gyrestat/core";
import { normal } from "@gyrestat/distributions";
import * as nonparametrics from "@gyrestat/nonparametrics";
import { plot, relativeDensityPlot, rocPlot } from "@gyrestat/plot";
import { expect, it } from "vitest";
import { showHtml } from "../src/index.ts";

const laws = [normal({ mu: 0, sigma: 1 }), normal({ mu: 0.5, sigma: 1 })];
const samples = laws.map((law, k) => law.sample(40, { seed: k + 1 }));
const fit = nonparametrics.relativeDensity(...samples);

it.each([
  [fit, "<th>upper</th>"],
  [nonparametrics.relativeDistribution(...samples), "<th>probability</th>"],
  [nonparametrics.rocCurve(...samples), "best: threshold"],
  [nonparametrics.relativeLaw(...laws), "comparison law: mu"],
  [nonparametrics.levelSetRoc(fit), "<th>from</th>"],
  [nonparametrics.relativeDecomposition(...samples, { level: null }), "<td>shape</td>"],
])("a relative result has a short table and a figure, saved or not (%#)", (result, text) => {
  const saved = parseResult(JSON.stringify(result));
  const html = showHtml(result, { figure: false });
  expect(html).toContain(text);
  expect(html.match(/<tr/g).length).toBeLessThan(25);
  expect(showHtml(saved, { figure: false })).toBe(html);
  expect(plot(saved)).toEqual(plot(result));
});

it("a test's bars replace the band, and named curves get a legend", () => {
  const bands = (figure) => figure.data.filter(({ fill }) => fill === "toself").length;
  const test = nonparametrics.relativeDensityTest(...samples);
  expect([plot(fit), relativeDensityPlot(fit, { test })].map(bands)).toEqual([1, 0]);
  expect(relativeDensityPlot(fit, { test }).data.at(-1).y[1]).toBeCloseTo(
    test.intervals[0].upper,
    4,
  );
  expect(relativeDensityPlot({ a: fit, b: fit }).data.map(({ name }) => name)).toContain("b");
});

it("a long ROC curve is thinned, and keeps its ends", () => {
  const roc = nonparametrics.rocCurve(...laws.map((law, k) => law.sample(10_000, { seed: k + 1 })));
  const [{ x, y }] = rocPlot(roc).data;
  expect(x.length).toBeLessThanOrEqual(4002);
  expect([x[0], y[0], x.at(-1), y.at(-1)]).toEqual([0, 0, 1, 1]);
});
