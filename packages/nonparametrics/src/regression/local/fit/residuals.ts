import { meanOf } from "@gyrestat/core/internal";
import type { Smoother } from "../smoother/exact.ts";

/** Above this leverage a fit follows one row so closely that its residual hides its noise. */
export const LONE_LEVERAGE = 0.6;
/** Nearer to 1 than this, a leverage leaves only rounding error in the residual. */
const LEAST_FREEDOM = 1e-8;

/**
 * The size of each row's noise under least squares: its residual over √(1 - leverage), since a fit is
 * drawn towards its own row. A lone row gets at least the pooled deviation of the others or, if every
 * row is alone, that of the response.
 */
export function fairResiduals(smoother: Smoother): Float64Array {
  const { response, weights, n } = smoother.model.sample;
  const { eta, gain } = smoother.atRows();
  const weightOf = (i: number) => (weights ? weights[i] : 1);
  const residuals = new Float64Array(n);
  const lone: number[] = [];
  let [squares, count] = [0, 0];
  for (let i = 0; i < n; i++) {
    const leverage = weightOf(i) * gain[i];
    residuals[i] = (response[i] - eta[i]) / Math.sqrt(Math.max(1 - leverage, LEAST_FREEDOM)) || 0;
    if (leverage > LONE_LEVERAGE) lone.push(i);
    else if (weightOf(i) > 0 && !Number.isNaN(leverage)) {
      squares += weightOf(i) * residuals[i] ** 2;
      count++;
    }
  }
  if (count === 0) {
    const mean = meanOf(response, weights);
    squares = response.reduce((total, y, i) => total + weightOf(i) * (y - mean) ** 2, 0);
    count = n - 1;
  }
  for (const i of lone) {
    residuals[i] = Math.max(Math.abs(residuals[i]), Math.sqrt(squares / count / weightOf(i)));
  }
  return residuals;
}
