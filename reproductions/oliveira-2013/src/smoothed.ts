import { besselRatioCutoff, besselRatios, type Harmonics } from "@gyrestat/core";
import type { CircularDistribution } from "@gyrestat/distributions";

/** The Fourier series of the mean of a kernel estimate, which is what CircSiZer makes claims about. */
export function smoothedSeries(law: CircularDistribution, nu: number): Harmonics {
  const order = besselRatioCutoff(nu);
  const ratios = besselRatios(nu, order);
  const { cos, sin } = law.moments(order);
  const damp = (moment: number, k: number) =>
    (moment * ratios[k]) / (k === 0 ? 2 * Math.PI : Math.PI);
  return { cos: cos.map(damp), sin: sin.map(damp) };
}
