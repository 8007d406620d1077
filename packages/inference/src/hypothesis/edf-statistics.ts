/** Distances between an empirical distribution function Fₙ and the uniform one. None is rescaled. */
export interface EdfStatistics {
  /** D⁺ = max (Fₙ(u) - u). */
  readonly dPlus: number;
  /** D⁻ = max (u - Fₙ(u)). */
  readonly dMinus: number;
  /** Kuiper's V = D⁺ + D⁻. */
  readonly kuiper: number;
  /** max(D⁺, D⁻). Unlike V and U², it depends on where the circle is cut. */
  readonly kolmogorov: number;
  /** Watson's U²: n times the variance of Fₙ(u) - u over [0, 1]. */
  readonly watson: number;
}

/**
 * The statistics of the probability transforms uᵢ = F(θᵢ), which must ascend within [0, 1]. Weights
 * count as repeats. This is the inner loop of a bootstrap, so it checks nothing. O(n).
 *
 * @example
 * edfStatistics(radians.map((theta) => law.cdf(theta)).sort()).watson;
 */
export function edfStatistics(
  sorted: ArrayLike<number>,
  weights?: ArrayLike<number>,
): EdfStatistics {
  const count = sorted.length;
  let n = weights ? 0 : count;
  for (let i = 0; weights && i < count; i++) n += weights[i];
  let dPlus = 0;
  let dMinus = 0;
  let mean = 0;
  let meanSquare = 0;
  // Between two observations Fₙ(u) - u falls along a line, whose integrals are exact.
  for (let i = 0, passed = 0, from = 0; i <= count; i++) {
    const to = i < count ? sorted[i] : 1;
    const top = passed / n - from;
    const bottom = passed / n - to;
    if (top > dPlus) dPlus = top;
    if (-bottom > dMinus) dMinus = -bottom;
    mean += ((to - from) * (top + bottom)) / 2;
    meanSquare += ((to - from) * (top * top + top * bottom + bottom * bottom)) / 3;
    if (i < count) passed += weights ? weights[i] : 1;
    from = to;
  }
  return {
    dPlus,
    dMinus,
    kuiper: dPlus + dMinus,
    kolmogorov: Math.max(dPlus, dMinus),
    watson: n * (meanSquare - mean * mean),
  };
}

/**
 * V and U² for counts in consecutive classes, comparing Fₙ with F only at the class boundaries,
 * where Fₙ is known. U² weights a boundary by the mean probability of its two classes, so that the
 * sense of rotation does not matter. O(classes).
 */
export function groupedEdfStatistics(
  counts: ArrayLike<number>,
  probabilities: ArrayLike<number>,
): Pick<EdfStatistics, "kuiper" | "watson"> {
  const classes = counts.length;
  let n = 0;
  for (let j = 0; j < classes; j++) n += counts[j];
  let highest = 0;
  let lowest = 0;
  let mean = 0;
  let meanSquare = 0;
  for (let j = 0, excess = 0; j < classes; j++) {
    excess += counts[j] / n - probabilities[j];
    if (excess > highest) highest = excess;
    if (excess < lowest) lowest = excess;
    const share = (probabilities[j] + probabilities[j + 1 < classes ? j + 1 : 0]) / 2;
    mean += share * excess;
    meanSquare += share * excess * excess;
  }
  return { kuiper: highest - lowest, watson: n * Math.max(0, meanSquare - mean * mean) };
}
