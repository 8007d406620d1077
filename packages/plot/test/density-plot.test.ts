import { parseResult } from "@gyrestat/core";
import { histogram, kernelCdf, kernelDensity } from "@gyrestat/nonparametrics";
import { describe, expect, it } from "vitest";
import { densityPlot, plot } from "../src/index.ts";

const data = [0.5, 1.5, 2, 3.5];

describe("densityPlot", () => {
  it("draws uneven bars and a band behind the line, with a rug", () => {
    const layers = [kernelDensity(data).intervals(), histogram(data, { breaks: [0, 1, 4] })];
    const [band, bars, line, rug] = densityPlot(layers, { rug: data }).data;
    expect(band.x).toHaveLength(2 * line.x.length);
    expect(bars).toMatchObject({ x: [0.5, 2.5], width: [1, 3], y: [0.25, 0.25] });
    expect(rug.x).toEqual(data);
  });

  it("names the estimates of a record, and draws a saved one", () => {
    const named = densityPlot({ kind: kernelDensity(data), bars: histogram(data) });
    expect(named.data.map(({ name }) => name)).toEqual(["bars", "kind"]);
    const saved = plot(parseResult(JSON.stringify(kernelCdf(data))));
    expect(saved.layout.yaxis.title.text).toBe("probability");
    expect(() => densityPlot(data)).toThrow(/kind of estimate/);
  });
});
