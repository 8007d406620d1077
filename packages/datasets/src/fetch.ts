import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, posix } from "node:path";
import { GyrestatError } from "@gyrestat/core";
import { checkOptions, messageOf, quote } from "@gyrestat/core/internal";
import { FILE_LIMITS } from "@gyrestat/data";
import { CATALOGUE } from "./catalogue.ts";
import { loadStored } from "./load.ts";
import { type Manifest, manifestOf, type SourceFile } from "./manifests.ts";
import { absence, cachePath, sha256Of, storedPath, writeAtomically } from "./store.ts";

export interface FetchOptions {
  /** A URL or a folder that holds the source files, to use in place of their own addresses. */
  readonly mirror?: string;
  /** Called with the address of each file as its download starts. */
  readonly onDownload?: (address: string) => void;
  readonly signal?: AbortSignal;
}

export interface FetchedDataset {
  readonly name: string;
  readonly status: "shipped" | "present" | "fetched";
  /** Its CSV file, unless it comes with the package. */
  readonly path?: string;
}

const isUrl = (address: string) => /^https?:\/\//i.test(address);

function addressOf({ url }: SourceFile, mirror: string | undefined): string {
  if (mirror === undefined) return url;
  const file = posix.basename(new URL(url).pathname);
  return isUrl(mirror) ? `${mirror.replace(/\/$/, "")}/${file}` : join(mirror, file);
}

async function download(url: string, signal?: AbortSignal): Promise<Uint8Array> {
  const response = await fetch(url, { signal });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > FILE_LIMITS.bytes) throw new Error(`it is over ${FILE_LIMITS.bytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function verified<Content extends Uint8Array | string>(
  what: string,
  content: Content,
  sha256: string,
): Content {
  const actual = sha256Of(content);
  if (actual === sha256) return content;
  throw new GyrestatError(
    "invalid-file",
    `${what} has the SHA-256 ${actual}, but should have ${sha256}. Nothing was saved.`,
  );
}

async function obtain(source: SourceFile, options: FetchOptions): Promise<Uint8Array> {
  const { mirror, onDownload, signal } = options;
  const address = addressOf(source, mirror);
  onDownload?.(address);
  const content = await (isUrl(address) ? download(address, signal) : readFile(address)).catch(
    (cause: Error) => {
      if (signal?.aborted) throw new GyrestatError("aborted", "The download was stopped.");
      throw new GyrestatError(
        "data-absent",
        `Cannot get ${address}: ${messageOf(cause.cause ?? cause)}. Try again, or save the file by other means and give its folder as the mirror.`,
        { cause },
      );
    },
  );
  return verified(address, content, source.sha256);
}

/** Downloads and converts a set into the cache, unless a sound copy is at hand. */
export async function fetchStored(
  name: string,
  manifest: Manifest | undefined,
  options: FetchOptions,
): Promise<FetchedDataset> {
  const [stored, path] = [storedPath(name), cachePath(name)];
  // A damaged copy in the cache is ours to replace; one of the user's own is only reported.
  if (stored && (stored !== path || sha256Of(readFileSync(path)) === manifest?.sha256)) {
    loadStored(name, manifest);
    return { name, status: "present", path: stored };
  }
  if (!manifest || !("sources" in manifest)) throw absence(name, manifest);
  const files: Uint8Array[] = [];
  for (const source of manifest.sources) files.push(await obtain(source, options));
  const csv = manifest.convert?.(files) ?? files[0];
  writeAtomically(path, verified(`The table made for ${quote(name)}`, csv, manifest.sha256));
  return { name, status: "fetched", path };
}

/**
 * Downloads a data set that does not come with the package, so that `loadDataset` finds it. Each
 * source file and the converted table must have the SHA-256 of the set's manifest. This is what
 * `gyrestat data fetch` runs, and nothing else in gyrestat downloads.
 *
 * @example
 * await fetchDataset("nhanes-heights");
 */
export async function fetchDataset(
  name: string,
  options: FetchOptions = {},
): Promise<FetchedDataset> {
  checkOptions(options, ["mirror", "onDownload", "signal"]);
  if (Object.hasOwn(CATALOGUE, name)) return { name, status: "shipped" };
  return fetchStored(name, manifestOf(name), options);
}
