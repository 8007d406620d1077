import {
  type DistinctAngles,
  type EmStep,
  indexOfMin,
  inverseBesselRatio,
  logScaledBesselI,
  sum,
  versine,
} from "@gyrestat/core";

/** Parameters are packed component by component as weight, μ, κ. */
export const PER_COMPONENT = 3;

/** A term this far under the largest, in logs, is lost to rounding. */
const NEGLIGIBLE_LOG = 40;
const TABLE_STEPS = 64;
const EXP_TABLE = /* @__PURE__ */ Float64Array.from(
  { length: NEGLIGIBLE_LOG * TABLE_STEPS },
  (_, i) => Math.exp(-(i + 0.5) / TABLE_STEPS),
);
/** A product of densities is folded into the log-likelihood before it can overflow. */
const LARGEST_PRODUCT = 1e250;

/** exp(-gap) for gap ≥ 0, to 4e-16. EM spends its time here, and `Math.exp` is not inlined. */
function decay(gap: number): number {
  if (!(gap < NEGLIGIBLE_LOG)) return 0;
  const cell = (gap * TABLE_STEPS) | 0;
  const r = (cell + 0.5) / TABLE_STEPS - gap;
  return EXP_TABLE[cell] * (1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120))))));
}

/** The M step, from each component's total membership and the sum of its unit vectors. */
function maximize(sums: Float64Array, n: number): Float64Array {
  const parameters = new Float64Array(sums.length);
  for (let at = 0; at < sums.length; at += PER_COMPONENT) {
    const length = Math.min(1, Math.hypot(sums[at + 1], sums[at + 2]) / sums[at]);
    parameters[at] = sums[at] / n;
    parameters[at + 1] = Math.atan2(sums[at + 2], sums[at + 1]);
    parameters[at + 2] = sums[at] > 0 ? inverseBesselRatio(length) : NaN;
  }
  return parameters;
}

/**
 * The deterministic start of Oliveira (2013), section 1.2.2. The first centre is the mean direction
 * and each further one the angle farthest from those before; memberships are proportional to
 * 1 / (1 - cos).
 */
export function farthestPointStart(
  { radians, weights }: DistinctAngles,
  meanDirection: number,
  components: number,
): Float64Array {
  const gaps = [radians.map((theta) => versine(theta - meanDirection))];
  let nearest = gaps[0];
  while (gaps.length < components) {
    const centre = radians[indexOfMin(nearest.map((gap) => -gap))];
    const toCentre = radians.map((theta) => versine(theta - centre));
    nearest = nearest.map((gap, i) => Math.min(gap, toCentre[i]));
    gaps.push(toCentre);
  }
  const sums = new Float64Array(PER_COMPONENT * components);
  for (let i = 0; i < radians.length; i++) {
    const pull = (gap: Float64Array) => (gap[i] === nearest[i] ? 1 : nearest[i] / gap[i]);
    const scale = weights[i] / gaps.reduce((total, gap) => total + pull(gap), 0);
    const x = Math.cos(radians[i]);
    const y = Math.sin(radians[i]);
    for (let m = 0, at = 0; m < components; m++, at += PER_COMPONENT) {
      const share = scale * pull(gaps[m]);
      sums[at] += share;
      sums[at + 1] += share * x;
      sums[at + 2] += share * y;
    }
  }
  return maximize(sums, sum(weights));
}

/**
 * One E and M step over the distinct angles. Its log-likelihood is measured against the uniform
 * law, which frees the relative stopping rule from the unit of angle.
 */
export function mixtureSweep({
  radians,
  weights,
}: DistinctAngles): (parameters: Float64Array) => EmStep {
  const xs = radians.map(Math.cos);
  const ys = radians.map(Math.sin);
  const n = sum(weights);
  return (parameters) => {
    const size = parameters.length;
    // The log of each weighted density is linear in the unit vector.
    const plane = new Float64Array(size);
    for (let at = 0; at < size; at += PER_COMPONENT) {
      const kappa = parameters[at + 2];
      if (!Number.isFinite(kappa)) return { logLikelihood: NaN, next: parameters };
      plane[at] = Math.log(parameters[at]) - logScaledBesselI(0, kappa) - kappa;
      plane[at + 1] = kappa * Math.cos(parameters[at + 1]);
      plane[at + 2] = kappa * Math.sin(parameters[at + 1]);
    }
    const sums = new Float64Array(size);
    const terms = new Float64Array(size);
    let logLikelihood = 0;
    let product = 1;
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i];
      const y = ys[i];
      let largest = -Infinity;
      for (let at = 0; at < size; at += PER_COMPONENT) {
        const term = plane[at] + plane[at + 1] * x + plane[at + 2] * y;
        terms[at] = term;
        if (term > largest) largest = term;
      }
      let total = 0;
      for (let at = 0; at < size; at += PER_COMPONENT)
        total += terms[at] = decay(largest - terms[at]);
      const scale = weights[i] / total;
      for (let at = 0; at < size; at += PER_COMPONENT) {
        const share = scale * terms[at];
        sums[at] += share;
        sums[at + 1] += share * x;
        sums[at + 2] += share * y;
      }
      // Untied angles share one logarithm between hundreds of them.
      if (weights[i] === 1 && product < LARGEST_PRODUCT) {
        logLikelihood += largest;
        product *= total;
      } else {
        logLikelihood += weights[i] * (largest + Math.log(total)) + Math.log(product);
        product = 1;
      }
    }
    return { logLikelihood: logLikelihood + Math.log(product), next: maximize(sums, n) };
  };
}
