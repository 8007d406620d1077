import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { CATALOGUE } from "./catalogue.ts";
import { type Manifest, manifestOf, MANIFESTS } from "./manifests.ts";

const fileIn = (folder: string, name: string) => join(folder, name, `${name}.csv`);

export function sha256Of(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** Where a fetched set is kept. */
export function cachePath(name: string): string {
  const { GYRESTAT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache");
  return fileIn(join(GYRESTAT_CACHE_DIR || join(caches, "gyrestat"), "data"), name);
}

/**
 * The file of a set that does not come with the package: the user's own, or else the fetched one.
 * A download that needs no conversion may keep the name that it came with.
 */
export function storedPath(name: string): string | undefined {
  const own = process.env.GYRESTAT_DATA_DIR;
  const manifest = manifestOf(name);
  const sources = manifest && "sources" in manifest && !manifest.convert ? manifest.sources : [];
  const places = own
    ? [fileIn(own, name), ...sources.map(({ url }) => join(own, name, basename(url)))]
    : [];
  return [...places, cachePath(name)].find((path) => existsSync(path));
}

/** Writes a file so that a reader, even after a crash, sees all of it or none. */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${randomUUID()}.partial`;
  try {
    writeFileSync(partial, content, { flush: true });
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** The `data-absent` error for a set, with the way to get it. */
export function absence(name: string, manifest: Manifest | undefined): GyrestatError {
  const place = `${name}/${name}.csv under GYRESTAT_DATA_DIR`;
  const known = [...Object.keys(CATALOGUE), ...Object.keys(MANIFESTS)].join(", ");
  const wayOut = !manifest
    ? `is not one of gyrestat's, and there is no ${place}. The sets are ${known}.`
    : "sources" in manifest
      ? `does not come with gyrestat. Run "gyrestat data fetch ${name}", or put it at ${place}.`
      : `cannot be downloaded. ${manifest.instructions} Put it at ${place}, with the columns ${Object.keys(manifest.columns).join(", ")}.`;
  return new GyrestatError("data-absent", `The data set ${quote(name)} ${wayOut}`);
}
