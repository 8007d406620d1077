import { type FftPlan, fftPlan, sum } from "@gyrestat/core";

/** Chains of one length, end to end, each less its own mean. */
export interface Centred {
  readonly deviations: Float64Array;
  readonly means: Float64Array;
  readonly length: number;
}

/** Centres chains of `length` draws that lie end to end. A constant chain becomes exactly 0. */
export function centre(values: Float64Array, length: number): Centred {
  const deviations = new Float64Array(values.length);
  const means = new Float64Array(values.length / length);
  for (let c = 0; c < means.length; c++) {
    const [from, to] = [c * length, (c + 1) * length];
    const origin = values[from];
    for (let i = from; i < to; i++) deviations[i] = values[i] - origin;
    const shift = sum(deviations.subarray(from, to)) / length;
    for (let i = from; i < to; i++) deviations[i] -= shift;
    means[c] = origin + shift;
  }
  return { deviations, means, length };
}

/** The autocovariance at one lag, with divisor n, averaged over the chains. O(draws). */
export function autocovarianceAt({ deviations, length }: Centred, lag: number): number {
  let total = 0;
  for (let from = 0; from < deviations.length; from += length) {
    const to = from + length - lag;
    for (let i = from; i < to; i++) total += deviations[i] * deviations[i + lag];
  }
  return total / deviations.length;
}

/** The least size of the form 4, 5 or 6 times a power of 2, all of which transform quickly. */
function fastSize(least: number): number {
  const unit = 2 ** Math.max(0, Math.floor(Math.log2(least)) - 2);
  const multiple = Math.ceil(least / unit);
  return unit * (multiple === 7 ? 8 : multiple);
}

/**
 * Prepares {@link autocovarianceAt} at every lag at once, by FFT, for chains of one length. Two
 * chains share each transform, as its real and imaginary parts, and all share the inverse.
 */
export function autocovariancePlan(length: number): (chains: Centred) => Float64Array {
  const size = fastSize(2 * length);
  let transform: FftPlan | undefined;
  return ({ deviations }) => {
    transform ??= fftPlan(size);
    const [re, im, power] = [0, 1, 2].map(() => new Float64Array(size));
    for (let from = 0; from < deviations.length; from += 2 * length) {
      re.fill(0).set(deviations.subarray(from, from + length));
      im.fill(0).set(deviations.subarray(from + length, from + 2 * length));
      transform(re, im);
      for (let k = 0; k < size; k++) power[k] += re[k] * re[k] + im[k] * im[k];
    }
    transform(power, im.fill(0));
    for (let lag = 0; lag < length; lag++) power[lag] /= size * deviations.length;
    return power.subarray(0, length);
  };
}
