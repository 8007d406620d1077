import { basename } from "node:path";
import { formatNumber } from "@gyrestat/core/internal";
import { cellText, type Grid, gridHtml, gridText, warningsHtml } from "@gyrestat/notebook";
import {
  curvePlot,
  escapeHtml,
  type Figure,
  figureHtml,
  htmlPage,
  panels,
  plot,
  rosePlot,
} from "@gyrestat/plot";
import type { FileAnalysis } from "./analyze-file.ts";
import { familyName, type SampleAnalysis, significantModes } from "./analyze-sample.ts";

const UNIT_SIGNS = { degrees: "°", radians: " rad", hours: " h", months: " months", custom: "" };
const MAP_LEGEND =
  "Each ring is one level of smoothing. Following the arrow, blue then red is a significant peak at the 5% level; purple is undecided, and grey has too little data.";

function overview(analysis: SampleAnalysis, caption?: string): Grid {
  const { summary, families, density, regression } = analysis;
  const inUnit = (value: number | null) =>
    value === null ? "undefined" : formatNumber(value) + UNIT_SIGNS[summary.frame.unit];
  const nu = ({ bandwidth }: { bandwidth: { value: number; method: string } }) =>
    `ν = ${formatNumber(bandwidth.value)} (${bandwidth.method})`;
  const best = families.at(0);
  const modes = significantModes(analysis);
  const rows = [
    ["angles", `${summary.n} (${summary.missing} missing)`],
    ["mean direction", inUnit(summary.meanDirection)],
    ["median direction", inUnit(summary.medianDirection)],
    ["resultant length", formatNumber(summary.resultantLength)],
    [
      "concentration",
      summary.concentration === Infinity ? "unbounded" : formatNumber(summary.concentration),
    ],
    ["best family", best && familyName(best)],
    ["density", density && nu(density)],
    ["significant modes", modes?.map(inUnit)],
    ["regression", regression && `${regression.method}, ${nu(regression)}, ${regression.n} rows`],
  ];
  return { caption, rows: rows.filter(([, value]) => value !== undefined) };
}

function familyGrid({ families }: SampleAnalysis): Grid {
  const named = (parameters: object) =>
    Object.entries(parameters)
      .map(([name, value]) => `${name} ${cellText(value)}`)
      .join(", ");
  return {
    caption: "Families, best first",
    header: ["Family", "AIC above the best", "Parameters", ""],
    rows: families.map((fit) => [
      familyName(fit),
      fit.aic - families[0].aic,
      (fit.kind === "circular-fit" ? [fit.parameters] : fit.components).map(named).join("; "),
      fit.warnings.join(" "),
    ]),
  };
}

function sampleHtml(analysis: SampleAnalysis, valueLabel: string | undefined): string {
  const { sample, families, density, map, regression, regressionMap } = analysis;
  const row = (...figures: (Figure | undefined)[]) =>
    figureHtml(
      panels(
        figures.filter((one) => one !== undefined),
        { rowHeight: 400 },
      ),
    );
  const layers = density && [
    { curve: density, name: "kernel estimate" },
    ...families
      .slice(0, 1)
      .map((fit) => ({ curve: fit, name: familyName(fit), dash: "dash" as const })),
  ];
  return [
    gridHtml(overview(analysis)),
    warningsHtml(analysis.warnings),
    row(
      rosePlot(sample, { title: "Rose diagram" }),
      layers && curvePlot(layers, { title: "Density" }),
      map && plot(map, { title: "Which peaks are real" }),
    ),
    map ? `<p>${MAP_LEGEND}</p>` : "",
    families.length > 0 ? gridHtml(familyGrid(analysis)) : "",
    regression
      ? row(
          plot(regression, { title: "Regression", valueLabel }),
          regressionMap && plot(regressionMap, { title: "Where it rises and falls" }),
        )
      : "",
  ].join("\n");
}

function titleOf({ request }: FileAnalysis): string {
  return `${request.angle} in ${basename(request.file)}`;
}

const calmNote = ({ calms }: FileAnalysis) =>
  calms > 0 ? [`${calms} calm rows were set aside.`] : [];

/** The offline HTML report. */
export function analysisHtml(analysis: FileAnalysis): string {
  const { request, overall, groups } = analysis;
  const title = titleOf(analysis);
  const body = [
    `<h1>${escapeHtml(title)}</h1>`,
    ...calmNote(analysis).map((note) => `<p>${note}</p>`),
    sampleHtml(overall, request.value),
    ...groups.flatMap((one) => [
      `<h2>${escapeHtml(`${request.by}: ${one.group}`)}</h2>`,
      sampleHtml(one, request.value),
    ]),
  ];
  return htmlPage(body.join("\n"), { title });
}

/** The short summary for a terminal. */
export function analysisText(analysis: FileAnalysis): string {
  const section = (one: SampleAnalysis, caption: string) => [
    gridText(overview(one, caption)),
    ...one.warnings.map((warning) => `  warning: ${warning}`),
  ];
  const { overall, groups, request } = analysis;
  return [
    ...section(overall, titleOf(analysis)),
    ...calmNote(analysis),
    ...groups.flatMap((one) => section(one, `${request.by}: ${one.group}`)),
  ].join("\n");
}
