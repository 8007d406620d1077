import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { type Cell, readTable, Table } from "@gyrestat/data";
import { CATALOGUE, type DatasetInfo } from "./catalogue.ts";

/** The data sets that come with this package, each with its licence and credit. */
export function listDatasets(): (DatasetInfo & { readonly name: string })[] {
  return Object.entries(CATALOGUE).map(([name, info]) => ({ name, ...info }));
}

/**
 * A data set by name. One that does not come with the package is looked for as NAME/NAME.csv in the
 * folder that `GYRESTAT_DATA_DIR` names; if it is not there, the error code is `data-absent`.
 *
 * @example
 * loadDataset("dragonfly").column("orientation");
 */
export function loadDataset(name: string): Table {
  if (Object.hasOwn(CATALOGUE, name)) {
    const json = readFileSync(new URL(`../data/${name}.json`, import.meta.url), "utf8");
    return new Table(JSON.parse(json) as Record<string, Cell[]>);
  }
  const folder = process.env.GYRESTAT_DATA_DIR;
  const path = folder && join(folder, name, `${name}.csv`);
  if (path && existsSync(path)) return readTable(path);
  throw new GyrestatError(
    "data-absent",
    `The data set ${quote(name)} does not come with gyrestat and is not under GYRESTAT_DATA_DIR. Those that do are ${Object.keys(CATALOGUE).join(", ")}.`,
  );
}
