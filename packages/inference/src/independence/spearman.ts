import { normalCdf } from "@gyrestat/core";
import { logGamma, midRanks, polynomialValue } from "@gyrestat/core/internal";
import {
  type Coefficient,
  informativePairs,
  routeWithTies,
  symmetricTails,
} from "./coefficient.ts";
import { byStudent, pearson } from "./pearson.ts";

/** The exact law takes about 2ⁿ n⁴ / 40 steps: a few milliseconds at the first size, 0.3 s at the second. */
const EXACT_BY_DEFAULT_UP_TO = 12;
const EXACT_UP_TO = 16;

const laws = new Map<number, Float64Array>();

/** The law of Σ i π(i), less its least value, by placing one rank at a time over the sets used. */
function productLaw(n: number): Float64Array {
  let layer = new Map([[0, { least: 0, chances: Float64Array.of(1) }]]);
  for (let place = 1; place <= n; place++) {
    const next: typeof layer = new Map();
    for (const [used, { least, chances }] of layer) {
      for (let rank = 1; rank <= n; rank++) {
        const set = used | (1 << rank);
        if (set === used) continue;
        const target = next.get(set) ?? emptyLaw(set, place);
        next.set(set, target);
        const shift = least + place * rank - target.least;
        for (let k = 0; k < chances.length; k++) target.chances[shift + k] += chances[k] / place;
      }
    }
    layer = next;
  }
  return [...layer.values()][0].chances;
}

/** Room for the sums of a set of ranks, which are least in falling order and greatest in rising. */
function emptyLaw(set: number, size: number) {
  let [least, greatest] = [0, 0];
  for (let rank = 1, place = 1; place <= size; rank++) {
    if (!(set & (1 << rank))) continue;
    least += (size + 1 - place) * rank;
    greatest += place++ * rank;
  }
  return { least, chances: new Float64Array(greatest - least + 1) };
}

/** Best and Roberts's (1975) coefficients: row j multiplies z²ʲ, and column k divides by nᵏ. */
const EDGEWORTH = [
  [0.2274, 0.2531, 0.1745],
  [-0.0758, 0.1033, 0.3932],
  [0, -0.0879, -0.0151],
  [0, 0.0072, -0.0831],
  [0, 0, 0.0131],
  [0, 0, -0.00046],
];

/** Once its correction passes this share of the normal tail, the series is breaking down. */
const LARGEST_CORRECTION = 0.75;

/** P(ρ ≥ value) without ties, corrected for continuity, by the Edgeworth series where that holds. */
function upperTail(value: number, n: number): number {
  const step = 12 / (n ** 3 - n);
  if (value < 0) return 1 - upperTail(step - value, n);
  const corrected = value - step / 2;
  if (corrected > 1) return 0;
  const z = corrected * Math.sqrt(n - 1);
  const terms = EDGEWORTH.map((row) => polynomialValue(row, 1 / n));
  const correction = (z / n) * polynomialValue(terms, z * z) * Math.exp((-z * z) / 2);
  const normal = normalCdf(-z);
  const holds = Math.abs(correction) < LARGEST_CORRECTION * normal;
  const tail = holds ? normal + correction : byStudent(n).asymptotic(corrected).upper;
  return Math.max(tail, Math.exp(-logGamma(n + 1)));
}

export function spearman(x: Float64Array, y: Float64Array): Coefficient {
  const n = x.length;
  const [a, b] = [x, y].map(midRanks);
  const tied = a.ties.length + b.ties.length > 0;
  const informative = informativePairs(n, a.ties, b.ties);
  const base = { name: "Spearman", at: pearson(a.ranks, b.ranks).at, informative };
  if (tied) return { ...base, ...byStudent(n), preferred: routeWithTies(n, informative) };
  const exact = (value: number) => {
    const law = laws.get(n) ?? productLaw(n);
    laws.set(n, law);
    return symmetricTails(law, Math.round(((value + 1) / 2) * (law.length - 1)));
  };
  return {
    ...base,
    statisticOf: (value) => value * Math.sqrt(n - 1),
    asymptotic: (value) => ({
      lower: upperTail(-value, n),
      upper: upperTail(value, n),
    }),
    exact: n <= EXACT_UP_TO ? exact : undefined,
    preferred: n <= EXACT_BY_DEFAULT_UP_TO ? "exact" : "asymptotic",
  };
}
