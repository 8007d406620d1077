/** The rows that count round a point. The arrays are valid up to `count`. */
export interface Neighborhood {
  count: number;
  readonly rows: Int32Array;
  /** Times exp(`logScale`), the kernel as a share of its value for a row at the point itself. */
  readonly kernel: Float64Array;
  logScale: number;
}

/** A neighbourhood with its local design. */
export interface LocalWindow extends Neighborhood {
  /** Columns of order 1 where the kernel is large. The first is 1, and the rest are 0 at the point. */
  readonly design: readonly Float64Array[];
  /** The degree of each column, ascending. */
  readonly degrees: readonly number[];
  /** Dividing a coefficient by this puts it in the units of the data. */
  readonly units: Float64Array;
}

/**
 * All that a local fit knows of the space of the predictors: the window round a point, without row
 * `omit`. The window is overwritten by the next call.
 */
export type Geometry = (target: ArrayLike<number>, omit?: number) => LocalWindow;

/** Fills in a neighbourhood, and its finite width along each coordinate. */
export type Weigher = (
  target: ArrayLike<number>,
  omit: number,
  into: Neighborhood,
  widths: Float64Array,
) => void;

/** The powers of each coordinate in a term of a polynomial. */
export type Term = readonly number[];

/** The terms up to a total degree in the coordinates that `varies` marks, by ascending degree. */
export function polynomialTerms(varies: readonly boolean[], degree: number): Term[] {
  const terms: Term[] = [varies.map(() => 0)];
  for (const term of terms) {
    if (degreeOf(term) === degree) break;
    for (let k = Math.max(0, lastFactor(term)); k < varies.length; k++) {
      if (varies[k]) terms.push(term.with(k, term[k] + 1));
    }
  }
  return terms;
}

const degreeOf = (term: Term) => term.reduce((a, b) => a + b);
const lastFactor = (term: Term) => term.findLastIndex((power) => power > 0);

/** The place of a term in a list, or -1. */
export function indexOfTerm(terms: readonly Term[], wanted: Term): number {
  return terms.findIndex((term) => term.every((power, k) => power === wanted[k]));
}

/** Euclidean space: the design holds the terms of a polynomial in (X - x) / width. */
export function polynomialGeometry(
  columns: readonly Float64Array[],
  terms: readonly Term[],
  weigh: Weigher,
): Geometry {
  const { length } = columns[0];
  const window: LocalWindow = {
    count: 0,
    rows: new Int32Array(length),
    kernel: new Float64Array(length),
    logScale: 0,
    design: terms.map(() => new Float64Array(length)),
    degrees: terms.map(degreeOf),
    units: new Float64Array(terms.length).fill(1),
  };
  const { rows, design, units } = window;
  const widths = new Float64Array(columns.length);
  // Each term is an earlier one times a single coordinate.
  const factors = terms.map(lastFactor);
  const parents = terms.map((term, j) =>
    j === 0 ? 0 : indexOfTerm(terms, term.with(factors[j], term[factors[j]] - 1)),
  );
  let ones = 0;

  return (target, omit = -1) => {
    weigh(target, omit, window, widths);
    const { count } = window;
    if (count > ones) design[0].fill(1, ones, (ones = count));
    for (let j = 1; j < terms.length; j++) {
      const k = factors[j];
      const column = columns[k];
      const centre = target[k];
      const rate = 1 / widths[k];
      const parent = design[parents[j]];
      const term = design[j];
      for (let i = 0; i < count; i++) term[i] = parent[i] * (column[rows[i]] - centre) * rate;
      units[j] = units[parents[j]] * widths[k];
    }
    return window;
  };
}

/** A copy that outlives the next call of the geometry. */
export function copyWindow(window: LocalWindow): LocalWindow {
  const { count } = window;
  return {
    ...window,
    rows: window.rows.slice(0, count),
    kernel: window.kernel.slice(0, count),
    design: window.design.map((column) => column.slice(0, count)),
    units: window.units.slice(),
  };
}
