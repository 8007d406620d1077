import { GyrestatError } from "@gyrestat/core";

/** Runs a step for one item, and adds the item to any complaint about its data. */
export function forItem<T>(label: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    if (!(cause instanceof GyrestatError) || cause.code === "aborted") throw cause;
    throw new GyrestatError(cause.code, `In ${label}: ${cause.message}`, { cause });
  }
}
