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
