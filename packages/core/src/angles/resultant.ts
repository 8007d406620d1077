import type { Sample } from "../input/sample.ts";
import { versine, wrap } from "./wrap.ts";

/** The mean of a sample's unit vectors. */
export interface Resultant {
  /** Radians in [0, 2π), or null when the vectors cancel. */
  readonly direction: number | null;
  /** R̄, in [0, 1]. */
  readonly length: number;
  /** 1 - R̄, with its full relative precision however concentrated the sample. */
  readonly variance: number;
}

/** A shorter mean vector is rounding error, and its direction means nothing. */
const ZERO_LENGTH = 1e-14;
/** A smaller variance is that of tied angles, such as 10.1° and 370.1°. */
const ZERO_VARIANCE = 1e-25;

/** The mean resultant of a checked sample; Oliveira (2013), eq. 1.1. O(n). */
export function meanResultant({ radians, weights, n }: Sample): Resultant {
  // Measuring from the first angle makes a constant sample come out exactly.
  const origin = radians[0];
  let sin = 0;
  let versed = 0;
  for (let i = 0; i < radians.length; i++) {
    const weight = weights ? weights[i] : 1;
    sin += weight * Math.sin(radians[i] - origin);
    versed += weight * versine(radians[i] - origin);
  }
  sin /= n;
  versed /= n;
  const length = Math.min(1, Math.hypot(1 - versed, sin));
  if (length < ZERO_LENGTH) return { direction: null, length: 0, variance: 1 };
  const variance = (versed * (2 - versed) - sin * sin) / (1 + length);
  return {
    direction: wrap(origin + Math.atan2(sin, 1 - versed)),
    length,
    variance: variance < ZERO_VARIANCE ? 0 : variance,
  };
}
