import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Measurement } from "./measure.ts";

/** The two sizes take turns, so that both see the machine in the same state. */
const ROUNDS = 4;

function probe(n: number, repeats: number) {
  const script = fileURLToPath(new URL("scaling-probe.js", import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [script, String(n), String(repeats)], { encoding: "utf8" }),
  ) as {
    seconds: number;
    memory: number;
  };
}

/** Density with least-squares cross-validation on ten million angles, against the same on one million. */
export function densityScaling(): Measurement & { timeFactor: number; memoryFactor: number } {
  // Equal work in each timed run, or the shorter would gain from a busy machine's quiet moments.
  const rounds = Array.from({ length: ROUNDS }, () => [probe(1e6, 10), probe(1e7, 1)]);
  const [small, large] = [0, 1].map(
    (size) => rounds.map((round) => round[size]).sort((a, b) => a.seconds - b.seconds)[0],
  );
  const timeFactor = large.seconds / small.seconds;
  return {
    seconds: large.seconds,
    peer: "gyrestat on a tenth of the angles",
    peerSeconds: small.seconds,
    ratio: 1 / timeFactor,
    maxRelativeError: null,
    timeFactor,
    memoryFactor: large.memory,
    note: `Ten times the angles take ${timeFactor.toFixed(1)} times as long. Peak memory, input included, is ${large.memory.toFixed(1)} times the input.`,
  };
}
