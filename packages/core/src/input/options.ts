import { GyrestatError } from "../errors.ts";
import { quote, rejectArgument } from "./check.ts";

export const SAMPLE_OPTIONS = ["missing", "weights"] as const;
export const JOB_OPTIONS = ["onProgress", "signal"] as const;
export const FRAME_OPTIONS = ["unit", "period", "convention", "zero", "sense", "axial"] as const;

/** Fails to compile unless the names cover every key of the options. */
type Covering<Options, Name> = keyof Options extends Name
  ? unknown
  : { lacks: Exclude<keyof Options, Name> };

/**
 * Refuses an option that a function does not have. In plain JavaScript a misspelt one would
 * otherwise give the default's answer in silence.
 */
export function checkOptions<Options extends object, const Name extends keyof Options>(
  options: Options,
  names: readonly Name[] & Covering<Options, Name>,
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    rejectArgument("options", `an object with any of ${names.join(", ")}`, options);
  }
  const known: readonly unknown[] = names;
  const stranger = Object.keys(options).find((key) => !known.includes(key));
  if (stranger === undefined) return;
  const advice = (FRAME_OPTIONS as readonly string[]).includes(stranger)
    ? `A frame belongs to the data: pass angles(values, { ${stranger} }).`
    : `The options are ${names.join(", ")}.`;
  throw new GyrestatError("invalid-argument", `There is no option ${quote(stranger)}. ${advice}`);
}
