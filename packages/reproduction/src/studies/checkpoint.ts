import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkFormatVersion } from "@gyrestat/core/internal";
import type { Batch, Study } from "./study.ts";

const CHECKPOINT_FORMAT_VERSION = 1;
const RELATIVE_IMPORT = /\b(?:from|import)\s*["'](\.[^"']+)["']/g;

interface Entry extends Pick<Batch, "cell" | "first" | "count"> {
  readonly formatVersion: number;
  readonly outcomes: unknown[];
}

/** The finished batches of one study under one seed. */
export interface Checkpoint {
  find(batch: Batch): unknown[] | undefined;
  save(batch: Batch, outcomes: unknown[]): void;
}

/** The text of a module and of those that it imports by relative path. */
function sourcesOf(url: URL, sources = new Map<string, string>()): Map<string, string> {
  if (sources.has(url.href) || !existsSync(url)) return sources;
  const text = readFileSync(url, "utf8");
  sources.set(url.href, text);
  for (const [, path] of text.matchAll(RELATIVE_IMPORT)) sourcesOf(new URL(path, url), sources);
  return sources;
}

function parseEntry(line: string): Entry | undefined {
  try {
    return JSON.parse(line) as Entry;
  } catch {
    // A line cut short by a crash: its batch simply runs again.
    return undefined;
  }
}

/**
 * Opens a study's log of finished batches, one JSON line each. The file's name holds the seed and a
 * hash of the study's source, so that the results of another version are never mixed in.
 */
export function openCheckpoint(
  folder: string,
  study: Study<unknown, unknown>,
  seed: number,
): Checkpoint {
  const source = [...sourcesOf(new URL(study.module)).values()].join("\n");
  const hash = createHash("sha256").update(source).digest("hex").slice(0, 12);
  const path = join(folder, `${encodeURIComponent(study.name)}.seed-${seed}.${hash}.jsonl`);
  const keyOf = ({ cell, first, count }: Entry | Batch) => `${cell} ${first} ${count}`;
  const finished = new Map<string, unknown[]>();
  mkdirSync(folder, { recursive: true });
  for (const entry of existsSync(path)
    ? readFileSync(path, "utf8").split("\n").map(parseEntry)
    : []) {
    if (!entry) continue;
    checkFormatVersion(path, entry.formatVersion, CHECKPOINT_FORMAT_VERSION);
    finished.set(keyOf(entry), entry.outcomes);
  }
  return {
    find: (batch) => finished.get(keyOf(batch)),
    save({ cell, first, count }, outcomes) {
      const entry: Entry = {
        formatVersion: CHECKPOINT_FORMAT_VERSION,
        cell,
        first,
        count,
        outcomes,
      };
      // Starting with the line break seals off whatever a crash left before it.
      appendFileSync(path, `\n${JSON.stringify(entry)}`);
    },
  };
}
