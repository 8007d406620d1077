import { rejectArgument } from "@gyrestat/core/internal";

/** Refuses any of these options that is given but is neither true nor false. */
export function checkFlags<Options>(options: Options, ...names: (keyof Options & string)[]): void {
  for (const name of names) {
    if (typeof (options[name] ?? false) !== "boolean") {
      rejectArgument(name, "true or false", options[name]);
    }
  }
}
