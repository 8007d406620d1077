import {
  type AngleInput,
  type Angles,
  angles,
  type Frame,
  type PairedSample,
  type SampleOptions,
} from "@gyrestat/core";
import { readPairs } from "@gyrestat/core/internal";
import { repeated, withoutWeights } from "./weights.ts";

/** The radians of each row of the original input, with NaN where a missing row was dropped. */
export function radiansByRow({ radians, droppedRows }: Angles): Float64Array {
  const all = new Float64Array(radians.length + droppedRows.length);
  for (let row = 0, gaps = 0; row < all.length; row++) {
    if (droppedRows[gaps] === row) gaps++;
    all[row] = droppedRows[gaps - 1] === row ? NaN : radians[row - gaps];
  }
  return all;
}

/** Complete rows of two angles. The response is in radians of its own frame. */
export interface AnglePairs extends PairedSample {
  readonly responseFrame: Frame;
}

/** Checks two columns of angles, either of which may have shed its missing rows already. */
export function readAnglePairs(x: AngleInput, y: AngleInput, options: SampleOptions): AnglePairs {
  const first = angles(x, { missing: options.missing, name: "x" });
  const second = angles(y, { missing: options.missing, name: "y" });
  const missing = second.droppedRows.length > 0 ? "drop" : options.missing;
  const pairs = readPairs(first, radiansByRow(second), { weights: options.weights, missing });
  return { ...pairs, responseFrame: second.frame };
}

/** The same pairs with one row for each observation. */
export function pairsWithoutWeights<T extends PairedSample>(pairs: T): T {
  return { ...withoutWeights(pairs), response: repeated(pairs.response, pairs.weights) };
}
