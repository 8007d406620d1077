/**
 * Weighted least squares in which each row touches `width` neighbouring unknowns, wrapping from
 * the last unknown round to the first. Time and memory are O(size).
 *
 * Rows are rotated into a factor UᵀDU one at a time (Gentleman's square-root-free Givens
 * rotations), so the normal equations, with their squared condition number, are never formed.
 * The first `width - 1` unknowns are the ones that the wrap reaches. They are eliminated last, as a
 * dense border, which leaves an ordinary band for the rest.
 */
export class CyclicBandLeastSquares {
  private readonly size: number;
  private readonly width: number;
  private readonly border: number;
  private readonly banded: number;
  /** Entries in a row of `factor`: the band from its diagonal, the border, the right-hand side. */
  private readonly stride: number;
  /** U in elimination order, with D in place of its unit diagonal. */
  private readonly factor: Float64Array;
  private readonly row: Float64Array;
  /** The entries of the inverse of UᵀDU at the places where `factor` has entries. */
  private inverse: Float64Array | undefined;

  constructor(size: number, width: number) {
    this.size = size;
    this.width = width;
    this.border = Math.min(width - 1, size);
    this.banded = size - this.border;
    this.stride = width + this.border + 1;
    this.factor = new Float64Array(size * this.stride);
    this.row = new Float64Array(this.stride);
  }

  /** Forgets all rows. */
  reset(): void {
    this.factor.fill(0);
    this.inverse = undefined;
  }

  /**
   * Adds weight (target - Σₖ values[offset + k] x[first + k])², for k under `width`, to the
   * objective. Rows must arrive in order of `first`, which is what keeps each one cheap.
   */
  addRow(
    first: number,
    values: Float64Array,
    offset: number,
    weight: number,
    target: number,
  ): void {
    const { size, width, border, banded, stride, factor, row } = this;
    const lead = Math.max(first - border, 0);
    for (let k = 0; k < stride; k++) row[k] = 0;
    for (let k = 0; k < width; k++) {
      const column = (first + k) % size;
      row[column < border ? width + column : column - border - lead] += values[offset + k];
    }
    row[stride - 1] = target;

    for (let k = 0; k < stride - 1 && weight !== 0; k++) {
      const pivot = row[k];
      if (pivot === 0) continue;
      const inBand = k < width;
      const base = (inBand ? lead + k : banded + k - width) * stride;
      const diagonal = factor[base] + weight * pivot * pivot;
      const keep = factor[base] / diagonal;
      const take = (weight * pivot) / diagonal;
      factor[base] = diagonal;
      weight *= keep;
      for (let j = k + 1; j < stride; j++) {
        const at = j < width ? base + j - k : base + j;
        const entry = row[j];
        row[j] = entry - pivot * factor[at];
        factor[at] = keep * factor[at] + take * entry;
      }
    }
  }

  /** The unknowns that minimise the objective. */
  solve(): Float64Array {
    const { size, stride, factor } = this;
    const rotated = new Float64Array(size);
    for (let i = 0; i < size; i++) rotated[i] = factor[(i + 1) * stride - 1];
    return this.backSubstitute(rotated);
  }

  /** A⁻¹ v, where A = Σ weight row rowᵀ is the matrix of the normal equations. */
  solveNormal(vector: Float64Array): Float64Array {
    const { size, stride, factor } = this;
    const work = new Float64Array(size);
    for (let column = 0; column < size; column++) work[this.position(column)] = vector[column];
    for (let i = 0; i < size; i++) {
      for (let slot = 1; slot < stride - 1; slot++) {
        const entry = factor[i * stride + slot];
        if (entry !== 0) work[this.neighbour(i, slot)] -= entry * work[i];
      }
      work[i] /= factor[i * stride];
    }
    return this.backSubstitute(work);
  }

  /** rowᵀ A⁻¹ row for a row given as in {@link addRow}: its leverage, per unit of weight. */
  leverage(first: number, values: Float64Array, offset: number): number {
    const inverse = (this.inverse ??= this.invert());
    let total = 0;
    for (let a = 0; a < this.width; a++) {
      const i = this.position((first + a) % this.size);
      for (let b = 0; b <= a; b++) {
        const entry = inverse[this.address(i, this.position((first + b) % this.size))];
        total += (a === b ? 1 : 2) * values[offset + a] * values[offset + b] * entry;
      }
    }
    return total;
  }

  /** When an unknown is eliminated. */
  private position(column: number): number {
    return column < this.border ? this.banded + column : column - this.border;
  }

  /** The position that a slot of row `i` of the factor refers to. */
  private neighbour(i: number, slot: number): number {
    return slot < this.width ? i + slot : this.banded + slot - this.width;
  }

  /** Where the entry that links two positions is kept. */
  private address(a: number, b: number): number {
    const i = Math.min(a, b);
    const j = Math.max(a, b);
    return i * this.stride + (i === j || j < this.banded ? j - i : this.width + j - this.banded);
  }

  /** Solves U x = work in place, and returns x in the caller's order. */
  private backSubstitute(work: Float64Array): Float64Array {
    const { size, stride, factor } = this;
    for (let i = size - 1; i >= 0; i--) {
      for (let slot = 1; slot < stride - 1; slot++) {
        const entry = factor[i * stride + slot];
        if (entry !== 0) work[i] -= entry * work[this.neighbour(i, slot)];
      }
    }
    const solution = new Float64Array(size);
    for (let column = 0; column < size; column++) solution[column] = work[this.position(column)];
    return solution;
  }

  /** Takahashi's recurrence Z = D⁻¹U⁻ᵀ + (I - U) Z, which closes on the pattern of U. */
  private invert(): Float64Array {
    const { size, width, banded, stride, factor } = this;
    const inverse = new Float64Array(factor.length);
    const slots = new Int32Array(stride);
    const others = new Int32Array(stride);
    for (let i = size - 1; i >= 0; i--) {
      const base = i * stride;
      let count = 0;
      for (let slot = 1; slot < stride - 1; slot++) {
        const j = this.neighbour(i, slot);
        if (slot < width ? j >= banded : j <= i) continue;
        slots[count] = base + slot;
        others[count++] = j;
      }
      inverse[base] = 1 / factor[base];
      for (let a = 0; a < count; a++) {
        let entry = 0;
        for (let b = 0; b < count; b++) {
          entry -= factor[slots[b]] * inverse[this.address(others[a], others[b])];
        }
        inverse[slots[a]] = entry;
        inverse[base] -= factor[slots[a]] * entry;
      }
    }
    return inverse;
  }
}
