import { checkChoice, checkCount } from "@gyrestat/core/internal";
import type { Profile } from "./claims/claim.ts";

/** How a reproduction is run. */
export interface RunSettings {
  /** Default: `quick`. */
  readonly profile?: Profile;
  /** Default 1. */
  readonly seed?: number;
  /** Default: one for each core. */
  readonly workers?: number;
  /** The folder in which studies keep their finished batches. Default: none. */
  readonly checkpoints?: string;
}

/** The runner tells a notebook its settings through these. */
const VARIABLES = {
  profile: "GYRESTAT_PROFILE",
  seed: "GYRESTAT_SEED",
  workers: "GYRESTAT_WORKERS",
  checkpoints: "GYRESTAT_CHECKPOINTS",
} as const;

/** Checks settings and fills in their defaults. */
export function completeSettings({
  profile = "quick",
  seed = 1,
  workers,
  checkpoints,
}: RunSettings): RunSettings & { profile: Profile; seed: number } {
  return {
    profile: checkChoice("profile", profile, ["quick", "full"]),
    seed: checkCount("seed", seed, 0),
    workers: workers === undefined ? undefined : checkCount("workers", workers),
    checkpoints,
  };
}

/** Settings as environment variables. Unset ones are blanked, so that none is inherited. */
export function toEnvironment(settings: RunSettings): Record<string, string> {
  const keys = Object.keys(VARIABLES) as (keyof RunSettings)[];
  return Object.fromEntries(keys.map((key) => [VARIABLES[key], String(settings[key] ?? "")]));
}

/** The settings in this process's environment. */
export function fromEnvironment(): RunSettings {
  const read = (key: keyof RunSettings) => process.env[VARIABLES[key]] || undefined;
  const readNumber = (key: keyof RunSettings) =>
    read(key) === undefined ? undefined : Number(read(key));
  return {
    profile: read("profile") as Profile | undefined,
    seed: readNumber("seed"),
    workers: readNumber("workers"),
    checkpoints: read("checkpoints"),
  };
}
