import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { isReproduction, readReproduction, type Reproduction } from "@gyrestat/reproduction";

/** The working folder's own papers come first, and hide ours if they share a key. */
const SEARCHED = [
  "reproductions",
  fileURLToPath(new URL("../../../reproductions", import.meta.url)),
];

/** Every reproduction at hand, in order of key. */
export function knownReproductions(): Reproduction[] {
  const folders = SEARCHED.filter((parent) => existsSync(parent)).flatMap((parent) =>
    readdirSync(parent).map((name) => join(parent, name)),
  );
  const found = folders.filter(isReproduction).map(readReproduction);
  return found
    .filter((one, i) => found.findIndex(({ key }) => key === one.key) === i)
    .sort((a, b) => a.key.localeCompare(b.key));
}

/** The reproduction in a folder, or else the known one with this key. */
export function findReproduction(name: string): Reproduction {
  if (isReproduction(name)) return readReproduction(name);
  const known = knownReproductions();
  const found = known.find(({ key }) => key === name);
  if (found) return found;
  throw new GyrestatError(
    "invalid-argument",
    `${quote(name)} is neither a folder with a reproduction.json nor a known paper. The papers are: ${known.map(({ key }) => key).join(", ") || "none"}.`,
  );
}
