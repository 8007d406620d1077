import { angles } from "@gyrestat/core";
import { expect, it } from "vitest";
import { boxPlot, curvePlot, linePlot, panels, windRosePlot } from "../src/index.ts";

const compass = (values) =>
  angles(values, { unit: "degrees", convention: "compass", missing: "drop" });
const DIRECTION = compass([350, 10, 90, 90, 270, 0, null, 180, null]);
const SPEED = [1, 5, 2, 7, 4.9, 0, 0, 0.5, 3];

function rose(options) {
  const { data } = windRosePlot(DIRECTION, SPEED, { sectors: 4, classes: [2, 5], ...options });
  return { bars: data.slice(0, -1), centre: data.at(-1).text[0] };
}

it("spokes stack the classes, and add up to 100% with the calms", () => {
  const { bars, centre } = rose({ calm: 0.5 });
  expect(bars.map(({ name, r }) => [name, r])).toEqual([
    ["0.5–2", [12.5, 0, 0, 0]],
    ["2–5", [0, 12.5, 0, 12.5]],
    ["≥ 5", [12.5, 12.5, 0, 0]],
  ]);
  expect([bars[2].base, bars[2].theta]).toEqual([
    [12.5, 12.5, 0, 12.5],
    [0, 90, 180, 270],
  ]);
  expect(centre).toBe("calm<br>37.5%");
});

it("calms stay in the spokes unless they are set aside, here or beforehand", () => {
  expect(rose({}).centre).toMatch(/^14.3% calm.*in spokes/);
  expect(rose({}).bars[0].r[0]).toBeCloseTo(200 / 7, 3);
  expect(rose({ calm: 0, calmCount: 2 }).centre).toBe("calm<br>40%");
});

it("default classes are round, and one gust does not widen them", () => {
  const speeds = Array.from({ length: 200 }, (_, i) => (i === 0 ? 90 : i / 18));
  const names = windRosePlot(speeds, speeds).data.flatMap(({ name }) => name ?? []);
  expect(names).toEqual(["0–2", "2–4", "4–6", "6–8", "8–10", "≥ 10"]);
});

it("refuses what is not a wind", () => {
  expect(() => windRosePlot([1, 2], [1, -999])).toThrow(/speed\[1\] is -999/);
  expect(() => windRosePlot([1, NaN], [1, 2])).toThrow(/direction\[1\] is missing/);
  expect(() => windRosePlot([1, 2], [1])).toThrow(
    expect.objectContaining({ code: "length-mismatch" }),
  );
  expect(() => rose({ classes: [5, 2] })).toThrow(/above 5/);
});

it("titles, names and labels reach plotly as text, escaped once", () => {
  const text = "<b>%{x}$&";
  const figures = [
    windRosePlot([1], [1], { title: text, speedLabel: text, labels: [text] }),
    curvePlot({ curve: Math.sin, name: text }, { view: "linear", valueLabel: text }),
    linePlot([{ x: [1], y: [1], name: text }], { xLabel: text }),
    boxPlot({ [text]: [1, 2] }),
  ];
  for (const figure of [...figures, panels(figures)]) {
    const json = JSON.stringify(figure, (key, value) => (key === "legendgroup" ? "" : value));
    expect(json).toContain("&#60;b&#62;&#37;{x}&#36;&#38;");
    expect(json).not.toMatch(/<b>|&#38;#60/);
  }
});
