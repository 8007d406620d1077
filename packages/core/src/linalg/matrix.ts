/** A dense matrix. Entry (i, j) is `values[i * columns + j]`. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

/** A matrix of zeros, or of `entry(i, j)`. */
export function matrixOf(
  rows: number,
  columns: number,
  entry?: (i: number, j: number) => number,
): Matrix {
  const values = new Float64Array(rows * columns);
  for (let i = 0; entry && i < rows; i++) {
    for (let j = 0; j < columns; j++) values[i * columns + j] = entry(i, j);
  }
  return { rows, columns, values };
}

/** A matrix as one plain array for each row. */
export function matrixRows({ rows, columns, values }: Matrix): number[][] {
  return Array.from({ length: rows }, (_, i) => [
    ...values.subarray(i * columns, (i + 1) * columns),
  ]);
}

/** The matrix with these columns, which are of equal length. */
export function matrixOfColumns(columns: readonly ArrayLike<number>[]): Matrix {
  return matrixOf(columns[0].length, columns.length, (i, k) => columns[k][i]);
}

/** A copy of column k, counted from 0. */
export function matrixColumn({ rows, columns, values }: Matrix, k: number): Float64Array {
  return new Float64Array(rows).map((_, i) => values[i * columns + k]);
}

/** Row i, as a view of the matrix. */
export function rowOf({ columns, values }: Matrix, i: number): Float64Array {
  return values.subarray(i * columns, (i + 1) * columns);
}

export function transpose({ rows, columns, values }: Matrix): Matrix {
  return matrixOf(columns, rows, (i, j) => values[j * columns + i]);
}

/** The product AB. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  const product = matrixOf(a.rows, b.columns);
  const { columns, values } = product;
  for (let i = 0; i < a.rows; i++) {
    for (let k = 0; k < a.columns; k++) {
      const entry = a.values[i * a.columns + k];
      for (let j = 0; j < columns; j++)
        values[i * columns + j] += entry * b.values[k * columns + j];
    }
  }
  return product;
}

export function diagonalMatrix(entries: ArrayLike<number>): Matrix {
  return matrixOf(entries.length, entries.length, (i, j) => (i === j ? entries[i] : 0));
}

export function columnsOf(matrix: Matrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, k) => matrixColumn(matrix, k));
}

/** The columns of A(x - origin). Subtracting first keeps the digits of data on a large offset. */
export function mapColumns(
  map: Matrix,
  columns: readonly Float64Array[],
  origin?: ArrayLike<number>,
): Float64Array[] {
  return Array.from({ length: map.rows }, (_, k) => {
    const mapped = new Float64Array(columns[0].length);
    columns.forEach((column, j) => {
      const [entry, shift] = [map.values[k * map.columns + j], origin?.[j] ?? 0];
      if (entry === 0) return;
      for (let i = 0; i < mapped.length; i++) mapped[i] += entry * (column[i] - shift);
    });
    return mapped;
  });
}
