import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { GyrestatError } from "@gyrestat/core";
import {
  describeFailure,
  type Notebook,
  readNotebook,
  runNotebook,
  type RunOptions,
} from "@gyrestat/notebook";
import type { Reproduction } from "./claims/manifest.ts";
import { judge, type Observation, OBSERVATIONS_MIME } from "./claims/verdict.ts";
import { inLanes } from "./lanes.ts";
import { type PaperReport, totalsOf } from "./reports/report.ts";
import { completeSettings, type RunSettings, toEnvironment } from "./settings.ts";

export interface ReproduceOptions extends RunSettings, Omit<RunOptions, "cwd" | "env"> {
  /** Whether absent data fails a claim rather than skipping it. */
  readonly strict?: boolean;
}

/** A paper's verdicts, with the notebooks as they ran, by file name. */
export interface PaperRun {
  readonly report: PaperReport;
  readonly notebooks: Readonly<Record<string, Notebook>>;
}

/** Each kernel holds a compiler, and may start workers of its own. */
const MOST_KERNELS = 4;

function observationsIn({ cells }: Notebook): Observation[] {
  return cells
    .flatMap((cell) => cell.outputs ?? [])
    .flatMap((output) =>
      "data" in output
        ? ((output.data[OBSERVATIONS_MIME] as { observations: Observation[] } | undefined)
            ?.observations ?? [])
        : [],
    );
}

/**
 * Runs a reproduction's notebooks, each in a fresh kernel, and judges every declared claim by what
 * they observed. The quick profile runs as many at once as there are workers, up to four, and allows
 * a cell 10 minutes. The full one runs them in turn, with no limit.
 *
 * @example
 * const { report } = await reproduce(readReproduction("reproductions/oliveira-2013"), { seed: 2 });
 */
export async function reproduce(
  reproduction: Reproduction,
  options: ReproduceOptions = {},
): Promise<PaperRun> {
  const started = performance.now();
  const { directory, key, title, citation } = reproduction;
  const settings = completeSettings({
    ...options,
    checkpoints: options.checkpoints && resolve(options.checkpoints),
  });
  const cellTimeout = options.cellTimeout ?? (settings.profile === "full" ? Infinity : undefined);
  const sources = reproduction.notebooks.map(
    (file) => [file, readNotebook(join(directory, file))] as const,
  );

  // A quick profile mostly waits on its kernels, while a full one keeps the workers busy by itself.
  const lanes = settings.profile === "quick" ? (settings.workers ?? availableParallelism()) : 1;
  const runOptions = { ...options, cellTimeout, cwd: directory, env: toEnvironment(settings) };
  const runs = await inLanes(sources, Math.min(lanes, MOST_KERNELS), async ([file, source]) => {
    try {
      const { notebook, failure } = await runNotebook(source, runOptions);
      return { file, notebook, error: failure && describeFailure(failure) };
    } catch (error) {
      if (!(error instanceof GyrestatError && error.code === "kernel-failure")) throw error;
      return { file, error: error.message };
    }
  });
  const notebooks = Object.fromEntries(
    runs.flatMap(({ file, notebook }) => (notebook ? [[file, notebook]] : [])),
  );
  const errors = runs.flatMap(({ file, error }) => (error ? [`${file}: ${error}`] : []));

  const observed = new Map<string, Observation[]>();
  for (const seen of Object.values(notebooks).flatMap(observationsIn)) {
    observed.set(seen.id, [...(observed.get(seen.id) ?? []), seen]);
  }
  const claims = reproduction.claims.map((claim) => {
    // A claim that is checked twice must hold both times.
    const verdicts = (observed.get(claim.id) ?? [undefined]).map((seen) =>
      judge(claim, seen, { ...settings, strict: options.strict }),
    );
    return verdicts.find(({ status }) => status === "failed") ?? verdicts[0];
  });
  const passed = errors.length === 0 && claims.every(({ status }) => status !== "failed");
  const seconds = (performance.now() - started) / 1000;
  const { profile, seed } = settings;
  return {
    report: {
      key,
      title,
      citation,
      profile,
      seed,
      passed,
      seconds,
      errors,
      totals: totalsOf(claims),
      claims,
    },
    notebooks,
  };
}
