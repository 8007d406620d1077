import {
  type DistinctAngles,
  type Harmonics,
  type Sample,
  trigonometricSums,
} from "@gyrestat/core";
import { collapseTies } from "@gyrestat/core/internal";
import { KernelWindow } from "../../kernel/window.ts";

/**
 * A sample with the summaries that density estimates share, each made on first use. The sums need
 * one pass and no sorting, so a method that uses only them scales to any sample that fits in memory.
 */
export class DensitySample {
  readonly sample: Sample;
  private cachedSums: Harmonics | undefined;
  private cachedDistinct: (DistinctAngles & { readonly window: KernelWindow }) | undefined;

  constructor(sample: Sample) {
    this.sample = sample;
  }

  /** Trigonometric sums to at least this order. */
  sums(order: number): Harmonics {
    if (!this.cachedSums || this.cachedSums.cos.length <= order) {
      const { radians, weights } = this.cachedDistinct ?? this.sample;
      this.cachedSums = trigonometricSums(radians, order, weights);
    }
    return this.cachedSums;
  }

  get distinct(): DistinctAngles & { readonly window: KernelWindow } {
    if (!this.cachedDistinct) {
      const ties = collapseTies(this.sample);
      this.cachedDistinct = { ...ties, window: new KernelWindow(ties.radians) };
    }
    return this.cachedDistinct;
  }
}
