import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { z } from "zod";
import { readClaimFile } from "./claim-file.ts";
import type { Claim } from "./claim.ts";
import { readVersionedJson } from "./read-json.ts";

/** A paper's folder: what it is, its notebooks, and the claims that they must check. */
export interface Reproduction {
  readonly directory: string;
  readonly key: string;
  readonly title: string;
  readonly citation: string;
  /** File names, in the order in which they run. */
  readonly notebooks: readonly string[];
  readonly claims: readonly Claim[];
}

const MANIFEST = "reproduction.json";
const MANIFEST_FORMAT_VERSION = 1;

const fileName = z.string().regex(/^\w[\w.-]*$/, "must be letters, digits, dots and hyphens");
const manifest = z.strictObject({
  formatVersion: z.int(),
  key: fileName,
  title: z.string(),
  citation: z.string(),
  notebooks: z.array(fileName).min(1).default(["notebook.ipynb"]),
});

/** Whether a folder holds a reproduction. */
export function isReproduction(directory: string): boolean {
  return existsSync(join(directory, MANIFEST));
}

/** Reads `reproduction.json` and every JSON file under `claims/`. */
export function readReproduction(directory: string): Reproduction {
  const { key, title, citation, notebooks } = readVersionedJson(
    join(directory, MANIFEST),
    MANIFEST_FORMAT_VERSION,
    manifest,
  );
  const folder = join(directory, "claims");
  const files = existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) =>
        file.endsWith(".json"),
      )
    : [];
  const claims = files.sort().flatMap((file) => readClaimFile(join(folder, file)));
  if (claims.length === 0)
    throw new GyrestatError("invalid-file", `${folder} declares no claims, so nothing could fail.`);
  const seen = new Set<string>();
  for (const { id } of claims) {
    if (seen.has(id))
      throw new GyrestatError("invalid-file", `${folder} declares the claim ${quote(id)} twice.`);
    seen.add(id);
  }
  return { directory: resolve(directory), key, title, citation, notebooks, claims };
}
