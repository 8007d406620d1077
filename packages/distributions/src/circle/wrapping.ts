import { logSumExp, TWO_PI } from "@gyrestat/core";

/** Normal tails beyond this many scales are under 1e-17. */
const REACH = 9;

/** The density and antiderivative of a wrapped law, from a standard law with normal tails. */
export function wrapLinear(
  scale: number,
  standard: { logPdf(z: number): number; cdf(z: number): number },
): { logPdf: (delta: number) => number; cumulative: (delta: number) => number } {
  const turns = Math.ceil((REACH * scale) / TWO_PI + 0.5);
  const images = (delta: number) =>
    Array.from({ length: 2 * turns + 1 }, (_, i) => (delta + TWO_PI * (i - turns)) / scale);
  return {
    logPdf: (delta) => logSumExp(images(delta).map((z) => standard.logPdf(z))) - Math.log(scale),
    cumulative: (delta) => images(delta).reduce((total, z) => total + standard.cdf(z), -turns),
  };
}

/** ln φ(z). */
export function normalLogPdf(z: number): number {
  return -0.5 * (z * z + Math.log(TWO_PI));
}
