import { gaussLegendre, TWO_PI, wrapSigned } from "@gyrestat/core";
import { once } from "@gyrestat/core/internal";
import { massBetween } from "../circle/numerical/mass.ts";
import type { ScoredKernel } from "./family.ts";
import type { Problem } from "./problem.ts";

/** A log-likelihood, and on demand its derivatives in all of the family's parameters. */
export interface Scored {
  readonly value: number;
  gradient(): Float64Array;
}

/** A panel was accepted because the 7-point rule is precise on it. */
const RULE = /* @__PURE__ */ once(() => gaussLegendre(7, { lower: 0, upper: 1 }));

/** The kernel's mass on an arc of offsets that may run past π, and the panels that it was summed on. */
function arcMass({ logKernel, features }: ScoredKernel, from: number, to: number) {
  const density = (delta: number) => Math.exp(logKernel(delta));
  const first = massBetween(density, features, from, Math.min(to, Math.PI));
  if (to <= Math.PI) return first;
  const rest = massBetween(density, features, -Math.PI, to - TWO_PI);
  return { value: first.value + rest.value, panels: [...first.panels, ...rest.panels] };
}

/**
 * The likelihood of a kernel k with total mass Z. The derivative of the log of a mass is the mean of
 * that of ln k over it, so the whole gradient costs less than one more value.
 */
export function scoreLikelihood(
  { observations, moments, ranges }: Problem,
  kernel: ScoredKernel,
): Scored {
  const { grouped, sample } = observations;
  const offset = (theta: number) => wrapSigned(theta - kernel.location);
  const arcs = grouped
    ? Array.from(grouped.counts, (count, j) => {
        const from = offset(grouped.limits[j]);
        return {
          count,
          mass: arcMass(kernel, from, from + grouped.limits[j + 1] - grouped.limits[j]),
        };
      })
    : [{ count: 0, mass: arcMass(kernel, -Math.PI, Math.PI) }];
  const { radians, weights } = grouped ? { radians: [], weights: [] } : moments.angles;
  let [value, total] = [0, 0];
  for (const { count, mass } of arcs) {
    if (count > 0) value += count * Math.log(mass.value);
    total += mass.value;
  }
  for (let i = 0; i < radians.length; i++)
    value += weights[i] * kernel.logKernel(offset(radians[i]));

  function gradient(): Float64Array {
    const sums = new Float64Array(Object.keys(ranges).length);
    const slopes = sums.slice();
    const add = (factor: number) => {
      for (let p = 0; factor !== 0 && p < sums.length; p++) sums[p] += factor * slopes[p];
    };
    for (let i = 0; i < radians.length; i++) {
      kernel.score(offset(radians[i]), slopes);
      add(weights[i]);
    }
    const { nodes, weights: shares } = RULE();
    for (const { count, mass } of arcs) {
      const pull = (count && count / mass.value) - sample.n / total;
      for (const { from, to } of mass.panels) {
        for (let i = 0; i < nodes.length; i++) {
          const height = Math.exp(kernel.score(from + nodes[i] * (to - from), slopes));
          add(pull * shares[i] * (to - from) * height);
        }
      }
    }
    return sums;
  }
  return { value: value - sample.n * Math.log(total), gradient };
}
