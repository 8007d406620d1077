import { GyrestatError } from "@gyrestat/core";

/** Computes one part of an analysis. If the sample cannot support it, a warning says so instead. */
export function attempt<T>(warnings: string[], part: string, compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    const unsupported =
      error instanceof GyrestatError && ["degenerate-sample", "empty-input"].includes(error.code);
    if (!unsupported) throw error;
    warnings.push(`No ${part}: ${error.message}`);
    return undefined;
  }
}
