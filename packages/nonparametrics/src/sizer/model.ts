import type { RandomStream } from "@gyrestat/core";

/** One value for each ring and each angle of the grid. */
export type Cells = readonly Float64Array[];

/** What a map needs from a smoother. */
export interface SizerModel {
  readonly estimate: Cells;
  readonly effectiveSize: Cells;
  /** How often each resampled unit occurs in the sample. */
  readonly counts: Float64Array;
  /**
   * The slopes and their standard deviations under the given counts. A model with no formula for
   * the deviation draws `replicates` resamples of its own.
   */
  slopes(
    counts: Float64Array,
    random: RandomStream,
    replicates: number,
  ): { slope: Cells; deviation: Cells };
}
