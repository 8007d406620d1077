import { readFileSync } from "node:fs";
import { GyrestatError } from "@gyrestat/core";
import { checkFormatVersion, messageOf } from "@gyrestat/core/internal";
import { z } from "zod";

/** Reads a versioned JSON file and checks it against a schema, naming the file in any error. */
export function readVersionedJson<T>(path: string, newestVersion: number, schema: z.ZodType<T>): T {
  let json: { formatVersion?: unknown } | null;
  try {
    json = JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, "")) as typeof json;
  } catch (cause) {
    throw new GyrestatError("invalid-file", `Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
  checkFormatVersion(path, json?.formatVersion, newestVersion);
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new GyrestatError(
    "invalid-file",
    `${path} is not valid:\n${z.prettifyError(parsed.error)}`,
  );
}
