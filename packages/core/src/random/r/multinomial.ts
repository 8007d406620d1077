import { sum } from "../../vectors.ts";

/** Splits a double into two halves whose products are exact (Dekker, 1971). */
function halves(x: number): [high: number, low: number] {
  const scaled = x * (2 ** 27 + 1);
  const high = scaled - (scaled - x);
  return [high, x - high];
}

/** p / (total + lost), rounded once, where `lost` is far smaller than `total`. */
function divide(p: number, total: number, lost: number): number {
  const quotient = p / total;
  const [a, b] = halves(quotient);
  const [c, d] = halves(total);
  const remainder = p - a * c - a * d - b * c - b * d;
  return quotient + (remainder - quotient * lost) / total;
}

/**
 * Each class's share of what it and the later ones hold, in the extended precision that R uses. The
 * last bit matters: round weights put the mode of a binomial draw on the edge between two counts.
 */
export function shares(weights: Float64Array): Float64Array {
  const scale = sum(weights);
  const result = new Float64Array(weights.length);
  for (let j = weights.length - 1, total = 0, lost = 0; j >= 0; j--) {
    const p = weights[j] / scale;
    if (!(p > 0)) continue;
    const next = total + p;
    lost += Math.max(total, p) - next + Math.min(total, p);
    total = next;
    result[j] = divide(p, total, lost);
  }
  return result;
}
