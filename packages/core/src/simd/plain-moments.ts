import type { KernelDistance, MomentProblem, MomentsAtPoint } from "./moment-problem.ts";

const FEATURES: Readonly<Record<KernelDistance, (difference: number) => number>> = {
  gaussian: (difference) => difference,
  absolute: Math.abs,
  mismatch: (difference) => Number(difference !== 0),
};

/** The moments by their definition, for where WebAssembly cannot run. */
export function plainMoments(problem: MomentProblem): MomentsAtPoint {
  const { columns, values = [], weights, powers } = problem;
  const distances = problem.distances ?? columns.map(() => "gaussian" as const);
  const exponents = new Float64Array(columns[0].length);
  return (target, rates, first, skipped, into) => {
    const feature = (k: number, j: number) =>
      k < columns.length
        ? FEATURES[distances[k]](columns[k][j] - target[k])
        : values[k - columns.length][j];
    let shift = -Infinity;
    for (let j = first; j < exponents.length; j++) {
      let exponent = j === skipped ? -Infinity : Math.log(weights?.[j] ?? 1);
      for (let k = 0; k < columns.length; k++) {
        const scaled = rates[k] * feature(k, j);
        exponent -= distances[k] === "gaussian" ? (scaled * scaled) / 2 : scaled;
      }
      shift = Math.max(shift, (exponents[j] = exponent));
    }
    into.fill(0);
    for (let j = first; j < exponents.length && shift > -Infinity; j++) {
      const kernel = Math.exp(exponents[j] - shift);
      powers.forEach((row, m) => {
        into[m] += row.reduce((product, power, k) => product * feature(k, j) ** power, kernel);
      });
    }
    return shift;
  };
}
