import { readFileSync } from "node:fs";
import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { type Cell, readTable, Table } from "@gyrestat/data";
import { CATALOGUE, type DatasetInfo } from "./catalogue.ts";
import { type Manifest, manifestOf, MANIFESTS } from "./manifests.ts";
import { absence, cachePath, sha256Of, storedPath } from "./store.ts";

export interface DatasetEntry extends DatasetInfo {
  readonly name: string;
  /** Whether it comes with the package, from `gyrestat data fetch`, or from the user's own hands. */
  readonly origin: "shipped" | "download" | "manual";
  /** Whether its file is on this machine. */
  readonly present: boolean;
}

/** Every data set that gyrestat knows, each with its licence and credit. */
export function listDatasets(): DatasetEntry[] {
  return Object.entries({ ...CATALOGUE, ...MANIFESTS }).map(([name, info]) => {
    const { description, licence, credit, columns } = info;
    const origin = !manifestOf(name) ? "shipped" : "sources" in info ? "download" : "manual";
    const present = origin === "shipped" || storedPath(name) !== undefined;
    return { name, description, licence, credit, columns, origin, present };
  });
}

/** Loads a set that does not come with the package, and checks it against its manifest, if any. */
export function loadStored(name: string, manifest: Manifest | undefined): Table {
  const path = storedPath(name);
  if (path === undefined) throw absence(name, manifest);
  const refuse = (problem: string) => {
    const wayOut = path === cachePath(name) ? `Run "gyrestat data fetch ${name}"` : "Replace it";
    const message = `${path} is not the data set ${quote(name)}: ${problem}. ${wayOut}.`;
    return new GyrestatError("invalid-file", message);
  };
  if (manifest?.sha256 !== undefined && sha256Of(readFileSync(path)) !== manifest.sha256)
    throw refuse(`its SHA-256 should be ${manifest.sha256}`);
  const table = readTable(path);
  const lacking = Object.keys(manifest?.columns ?? {}).find((one) => !table.names.includes(one));
  if (lacking !== undefined) throw refuse(`it has no column ${quote(lacking)}`);
  return table;
}

/**
 * A data set by name. One that does not come with the package is looked for as NAME/NAME.csv in the
 * folder that `GYRESTAT_DATA_DIR` names, and then among those fetched. This never downloads: if the
 * set is in neither place, the error code is `data-absent`.
 *
 * @example
 * loadDataset("dragonfly").column("orientation");
 */
export function loadDataset(name: string): Table {
  if (!Object.hasOwn(CATALOGUE, name)) return loadStored(name, manifestOf(name));
  const json = readFileSync(new URL(`../data/${name}.json`, import.meta.url), "utf8");
  return new Table(JSON.parse(json) as Record<string, Cell[]>);
}
