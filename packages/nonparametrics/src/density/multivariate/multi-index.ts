import { hermiteCoefficients } from "@gyrestat/core/internal";

/** How many times each coordinate is differentiated, or the power to which it is raised. */
export type MultiIndex = readonly number[];

/** The distinct multi-indices of an order, from (r, 0, ..., 0) down to (0, ..., 0, r). */
export function multiIndices(dimension: number, order: number): MultiIndex[] {
  if (dimension === 1) return [[order]];
  return Array.from({ length: order + 1 }, (_, rest) =>
    multiIndices(dimension - 1, rest).map((tail) => [order - rest, ...tail]),
  ).flat();
}

/** Those whose entries are all even. */
export function evenIndices(dimension: number, order: number): MultiIndex[] {
  return multiIndices(dimension, order / 2).map((index) => index.map((entry) => 2 * entry));
}

/** An index with 1 added for each of `axes`. Given a dimension, it starts from zeros. */
export function raised(index: MultiIndex | number, ...axes: number[]): MultiIndex {
  const result = typeof index === "number" ? new Array<number>(index).fill(0) : [...index];
  for (const k of axes) result[k]++;
  return result;
}

/** The number of orders in which the derivatives of an index can be taken. */
export function multinomial(index: MultiIndex): number {
  let ways = 1;
  let total = 0;
  for (const entry of index) for (let j = 1; j <= entry; j++) ways = (ways * ++total) / j;
  return ways;
}

/** A power of the Laplacian, as a sum of partial derivatives. */
export function laplacianTerms(
  dimension: number,
  power: number,
): { index: MultiIndex; coefficient: number }[] {
  return multiIndices(dimension, power).map((half) => ({
    index: half.map((entry) => 2 * entry),
    coefficient: multinomial(half),
  }));
}

/** Numbers the distinct multi-indices that it is shown. */
export class IndexTable {
  readonly indices: MultiIndex[] = [];
  readonly #places = new Map<string, number>();

  /** The number of an index, which is added if it is new. */
  place(index: MultiIndex): number {
    const key = String.fromCharCode(...index);
    let place = this.#places.get(key);
    if (place === undefined) this.#places.set(key, (place = this.indices.push(index) - 1));
    return place;
  }
}

/** How to get sums of Hermite polynomials from sums of monomials. */
export interface HermitePlan {
  readonly indices: readonly MultiIndex[];
  /** The monomials that are needed. The first is the constant. */
  readonly powers: readonly MultiIndex[];
  /** From the sums of `powers`, the sum of Π He(indexₖ, dₖ) for each of `indices`. */
  combine(moments: ArrayLike<number>): Float64Array;
}

/** With d the source less the target, Dᵃφ(target - source) = φ(d) Π He(aₖ, dₖ). */
export function hermitePlan(indices: readonly MultiIndex[]): HermitePlan {
  const table = new IndexTable();
  const powers = indices[0].map(() => 0);
  table.place([...powers]);
  const expansions = indices.map((index) => {
    const factors = index.map((order) => hermiteCoefficients(order));
    const terms: { place: number; coefficient: number }[] = [];
    const expand = (k: number, coefficient: number): void => {
      if (k === index.length) terms.push({ place: table.place([...powers]), coefficient });
      for (let power = index.at(k) ?? -1; power >= 0; power -= 2) {
        powers[k] = power;
        expand(k + 1, coefficient * factors[k][power]);
      }
    };
    expand(0, 1);
    return terms;
  });
  return {
    indices,
    powers: table.indices,
    combine(moments) {
      const sums = new Float64Array(indices.length);
      for (let m = 0; m < sums.length; m++) {
        for (const { place, coefficient } of expansions[m]) sums[m] += coefficient * moments[place];
      }
      return sums;
    },
  };
}
