import { basename } from "node:path";
import { inspect } from "node:util";
import { createNotebook, type Notebook, terminalText } from "@gyrestat/notebook";
import type { FileAnalysis, PartAnalysis } from "./analyze-file.ts";
import { MIXTURE_OPTIONS } from "./analyze-sample.ts";

type Cells = Parameters<typeof createNotebook>[0];

const FITTERS: Readonly<Record<string, string>> = {
  "von Mises": "fitVonMises",
  "wrapped Cauchy": "fitWrappedCauchy",
  "wrapped normal": "fitWrappedNormal",
  cardioid: "fitCardioid",
};

/** A value as source code, without its undefined fields. */
const literal = (value: unknown) =>
  inspect(JSON.parse(JSON.stringify(value)), {
    breakLength: Infinity,
    maxArrayLength: null,
    maxStringLength: null,
  });

/** Text as a Markdown code span, the one place where neither markup, HTML nor TeX is read. */
function verbatim(text = ""): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, gap] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return fence + gap + terminalText(text) + gap + fence;
}

/** The cells for the rows in `rows`, with only the steps that the sample supported. */
function sampleCells(
  { request }: FileAnalysis,
  { families, density, map, regression, windRose }: PartAnalysis,
  rows: string,
): Cells {
  const fits = families.map((fit) =>
    fit.kind === "circular-fit"
      ? `${FITTERS[fit.family]}(sample)`
      : `fitVonMisesMixture(sample, ${literal(MIXTURE_OPTIONS)})`,
  );
  const code = [
    `var rows = ${rows};
var sample = angleColumn(rows, ${literal(request.angle)}, { ...frame, missing: "drop" });
show(circularSummary(sample));
show(rosePlot(sample));`,
    windRose &&
      `show(windRosePlot(sample, rows.column(${literal(request.value)}), ${literal(windRose.options)}));`,
    fits.map((fit) => `show(${fit}, { figure: false });`).join("\n"),
    density && "show(circularDensity(sample));",
    map && "show(circSizerDensity(sample));",
    regression &&
      `var values = rows.column(${literal(request.value)});
show(circularRegression(sample, values, { missing: "drop" }));
show(circSizerRegression(sample, values, { missing: "drop" }));`,
  ];
  return code.flatMap((source) => (source ? [{ code: source }] : []));
}

/** A notebook that redoes an analysis by library calls; `path` leads from its folder to the file. */
export function analysisNotebook(analysis: FileAnalysis, path: string): Notebook {
  const { request, timestamps, overall, groups } = analysis;
  const { unit, period, convention, axial } = overall.summary.frame;
  const frame = {
    ...(unit === "custom" ? { period } : { unit }),
    convention,
    axial,
    ...timestamps,
  };
  const reading = `readTable(${literal(path)}, ${literal(request.reading)})`;
  const calms = `const file = ${reading};
const speeds = file.column(${literal(request.value ?? "")});
const table = file.filter((row) => speeds[row] !== 0); // without calms`;
  return createNotebook([
    {
      markdown: `# ${verbatim(request.angle)} in ${verbatim(basename(request.file))}\n\nThese cells redo the report. Run them in the tslab kernel, in a project that has the gyrestat packages.`,
    },
    {
      code: `import { angleColumn, readTable } from "@gyrestat/data";
import { ${Object.values(FITTERS).join(", ")}, fitVonMisesMixture } from "@gyrestat/distributions";
import { circularSummary } from "@gyrestat/inference";
import { circSizerDensity, circSizerRegression, circularDensity, circularRegression } from "@gyrestat/nonparametrics";
import { show } from "@gyrestat/notebook";
import { rosePlot${overall.windRose ? ", windRosePlot" : ""} } from "@gyrestat/plot";

${request.dropCalms ? calms : `const table = ${reading};`}
const frame = ${literal(frame)} as const;${request.by === undefined ? "" : `\nconst groups = table.labels(${literal(request.by)});`}
show(table);`,
    },
    ...sampleCells(analysis, overall, "table"),
    ...groups.flatMap((one) => [
      { markdown: `## ${verbatim(request.by)}: ${verbatim(one.group)}` },
      ...sampleCells(analysis, one, `table.filter((row) => groups[row] === ${literal(one.group)})`),
    ]),
  ]);
}
