import { logSumExp, sum, TWO_PI } from "@gyrestat/core";

/** Normal tails beyond this many scales are under 1e-17. */
const REACH = 9;

/** The density and antiderivative of a wrapped law, from a standard law with normal tails. */
export function wrapLinear(
  scale: number,
  standard: Record<"logPdf" | "cdf", (z: number) => number>,
): { logPdf: (delta: number) => number; cumulative: (delta: number) => number } {
  const turns = Math.ceil((REACH * scale) / TWO_PI + 0.5);
  const logScale = Math.log(scale);
  const terms = new Float64Array(2 * turns + 1);
  /** A function of the standard law at every image of an angle. */
  const atImages = (delta: number, f: (z: number) => number) => {
    for (let i = 0; i < terms.length; i++) terms[i] = f((delta + TWO_PI * (i - turns)) / scale);
    return terms;
  };
  return {
    logPdf: (delta) => logSumExp(atImages(delta, standard.logPdf)) - logScale,
    cumulative: (delta) => sum(atImages(delta, standard.cdf)) - turns,
  };
}
