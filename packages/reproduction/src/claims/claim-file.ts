import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { z } from "zod";
import type { Claim, Target, Tolerance } from "./claim.ts";
import { readVersionedJson } from "./read-json.ts";

const CLAIMS_FORMAT_VERSION = 1;

const text = z.string().min(1);
const amount = z.number().nonnegative();
const value = z.union([z.number(), z.boolean(), z.string()]);

const tolerance = z.strictObject({
  reason: text,
  absolute: amount.optional(),
  relative: amount.optional(),
  monteCarlo: z
    .strictObject({
      replicates: z.int().positive(),
      standardErrors: z.number().positive().default(4),
      outOf: z.number().positive().optional(),
    })
    .optional(),
});
/** A tolerance in place, or the name of one of the file's. */
const toleranceOrName = z.union([text, tolerance]).optional();
const target = {
  expected: value,
  standardDeviation: amount.optional(),
  tolerance: toleranceOrName,
};

/** What a table passes down to its cells, and what an override may change. */
const settings = {
  statement: text.optional(),
  origin: z.enum(["paper", "peer"]).optional(),
  profile: z.enum(["quick", "full"]).optional(),
  tolerance: toleranceOrName,
  differs: z.strictObject({ ...target, reason: text, source: text }).optional(),
};

const single = z.strictObject({ id: text, source: text, ...settings, ...target });

const table = z.strictObject({
  id: text,
  source: text,
  ...settings,
  columns: z.array(text),
  /** A cell is a value, a value with its standard deviation, or null for none. */
  rows: z.record(text, z.array(z.union([value, z.tuple([z.number(), amount]), z.null()]))),
  overrides: z.array(z.strictObject({ cells: z.array(text), ...settings })).default([]),
});

const claimFile = z.strictObject({
  formatVersion: z.int(),
  tolerances: z.record(text, tolerance).default({}),
  claims: z.array(single).default([]),
  tables: z.array(table).default([]),
});

type Single = z.infer<typeof single>;
type Reject = (problem: string) => never;

/** Whether `row/column` fits a pattern in which * stands for any one segment. */
function fits(cell: string, pattern: string): boolean {
  const [have, want] = [cell.split("/"), pattern.split("/")];
  return (
    have.length === want.length &&
    want.every((segment, i) => segment === "*" || segment === have[i])
  );
}

function cellsOf(
  { id, columns, rows, overrides, ...shared }: z.infer<typeof table>,
  reject: Reject,
): Single[] {
  const cells = Object.entries(rows).flatMap(([row, entries]) => {
    if (entries.length !== columns.length)
      reject(
        `row ${quote(row)} of ${id} has ${entries.length} cells for ${columns.length} columns`,
      );
    return entries.flatMap((entry, c) =>
      entry === null ? [] : [{ name: `${row}/${columns[c]}`, entry }],
    );
  });
  const idle = overrides
    .flatMap((override) => override.cells)
    .find((pattern) => !cells.some(({ name }) => fits(name, pattern)));
  if (idle !== undefined) reject(`the override ${quote(idle)} matches no cell of ${id}`);
  return cells.map(({ name, entry }) => {
    const [expected, standardDeviation] = Array.isArray(entry) ? entry : [entry];
    let claim: Single = { ...shared, id: `${id}/${name}`, expected, standardDeviation };
    for (const { cells: patterns, ...changes } of overrides) {
      if (patterns.some((pattern) => fits(name, pattern))) claim = { ...claim, ...changes };
    }
    return claim;
  });
}

/** Reads a claim file, with each cell of its tables as a claim of its own. */
export function readClaimFile(path: string): Claim[] {
  const { tolerances, claims, tables } = readVersionedJson(path, CLAIMS_FORMAT_VERSION, claimFile);
  const reject: Reject = (problem) => {
    throw new GyrestatError("invalid-file", `${path} is not valid: ${problem}.`);
  };
  function resolved<T extends Omit<Target, "tolerance"> & { tolerance?: string | Tolerance }>(
    id: string,
    fields: T,
  ) {
    const given = fields.tolerance;
    if (typeof given === "string" && !Object.hasOwn(tolerances, given))
      reject(`${id} names the unknown tolerance ${quote(given)}`);
    if (typeof fields.expected === "number" && given === undefined)
      reject(`${id} expects a number, so it needs a tolerance with a reason`);
    return { ...fields, tolerance: typeof given === "string" ? tolerances[given] : given };
  }
  return [...claims, ...tables.flatMap((one) => cellsOf(one, reject))].map(
    ({ differs, origin = "paper", profile = "quick", ...claim }) => ({
      ...resolved(claim.id, claim),
      origin,
      profile,
      differs: differs && resolved(claim.id, { tolerance: claim.tolerance, ...differs }),
    }),
  );
}
