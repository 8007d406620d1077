import { GyrestatError } from "@gyrestat/core";
import { formatCsv, Table } from "@gyrestat/data";
import { readSasTransport } from "./sas-transport.ts";

const ADULT_AGE = 18;
const MALE = 1;

function variablesOf(file: Uint8Array, names: readonly string[]): Float64Array[] {
  const variables = readSasTransport(file);
  return names.map((name) => {
    const values = variables.get(name);
    if (!values) throw new GyrestatError("invalid-file", `The file has no variable ${name}.`);
    return values;
  });
}

/** The sex and height of each measured adult as CSV, in order of respondent number. */
export function adultHeights([demographics, bodyMeasures]: readonly Uint8Array[]): string {
  const [respondents, sexes, ages] = variablesOf(demographics, ["SEQN", "RIAGENDR", "RIDAGEYR"]);
  const [measured, heights] = variablesOf(bodyMeasures, ["SEQN", "BMXHT"]);
  const heightOf = new Map(Array.from(measured, (respondent, row) => [respondent, heights[row]]));
  const adults = Array.from(respondents, (respondent, row) => ({
    respondent,
    sex: sexes[row] === MALE ? "M" : "F",
    age: ages[row],
    height: heightOf.get(respondent) ?? NaN,
  }))
    .filter(({ age, height }) => age >= ADULT_AGE && !Number.isNaN(height))
    .sort((a, b) => a.respondent - b.respondent);
  return formatCsv(
    new Table({
      sex: adults.map(({ sex }) => sex),
      // A few heights have two decimals. Any digits beyond would come from hexadecimal floats.
      height: adults.map(({ height }) => Number(height.toFixed(2))),
    }),
  );
}
