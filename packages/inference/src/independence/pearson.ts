import { extent } from "@gyrestat/core";
import { meanOf } from "@gyrestat/core/internal";
import { studentTails } from "../hypothesis/alternative.ts";
import type { Coefficient, Referred } from "./coefficient.ts";

/** The values less their mean, over their range, so that no square overflows or underflows. */
function centred(values: Float64Array): Float64Array {
  const mean = meanOf(values);
  const [least, greatest] = extent(values);
  return values.map((value) => (value - mean) / (greatest - least));
}

/** Student's t of a correlation between n pairs. */
export function byStudent(correlation: number, n: number): Referred {
  const degreesOfFreedom = n - 2;
  const statistic =
    correlation * Math.sqrt(degreesOfFreedom / (1 - correlation) / (1 + correlation));
  return { statistic, degreesOfFreedom, ...studentTails(statistic, degreesOfFreedom) };
}

export function pearson(x: Float64Array, y: Float64Array): Coefficient {
  const [a, b] = [x, y].map(centred);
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
    asymptotic: (value) => byStudent(value, x.length),
    preferred: "asymptotic",
  };
}
