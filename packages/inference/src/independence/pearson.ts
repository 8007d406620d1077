import { studentTails } from "../hypothesis/alternative.ts";
import type { Coefficient } from "./coefficient.ts";
import { normalize } from "./paired-points.ts";

/** Student's t of a correlation between n pairs, and its law. */
export function byStudent(
  n: number,
): Pick<Coefficient, "statisticOf" | "degreesOfFreedom" | "asymptotic"> {
  const degreesOfFreedom = n - 2;
  const statisticOf = (r: number) => r * Math.sqrt(degreesOfFreedom / (1 - r) / (1 + r));
  return {
    statisticOf,
    degreesOfFreedom,
    asymptotic: (r) => studentTails(statisticOf(r), degreesOfFreedom),
  };
}

export function pearson(x: Float64Array, y: Float64Array): Coefficient {
  const [a, b] = [x, y].map((values) => normalize([values]).columns[0]);
  const squares = (values: Float64Array) =>
    values.reduce((total, value) => total + value * value, 0);
  const scale = Math.sqrt(squares(a) * squares(b));
  return {
    name: "Pearson",
    at(order) {
      let total = 0;
      for (let i = 0; i < a.length; i++) total += a[i] * b[order[i]];
      return Math.max(-1, Math.min(1, total / scale));
    },
    ...byStudent(x.length),
    preferred: "asymptotic",
  };
}
