import { lease } from "./machine.ts";

type Columns = readonly Float64Array[];

/** As tools/wasm/assembly/distance-products.ts needs. */
const PADDING = 8;

/** The sum by its definition, for where WebAssembly cannot run. */
export function plainDistanceProducts(x: Columns, y: Columns, order: Int32Array): number {
  const square = (columns: Columns, i: number, j: number) =>
    columns.reduce((total, column) => total + (column[i] - column[j]) ** 2, 0);
  let total = 0;
  for (let i = 0; i < order.length; i++) {
    for (let j = 0; j < i; j++) total += Math.sqrt(square(x, i, j) * square(y, order[i], order[j]));
  }
  return total;
}

/**
 * Σ |xᵢ - xⱼ| |yᵢ - yⱼ| over the pairs j < i, as a function of the order in which the rows of y are
 * taken. O(n²) time and O(n) memory, on WebAssembly SIMD.
 */
export function distanceProducts(x: Columns, y: Columns): (order: Int32Array) => number {
  const rows = x[0].length;
  const length = rows + PADDING;
  let doubles = new Float64Array(0);
  const machine = lease(8 * length * (x.length + y.length + 1), ({ buffer }) => {
    doubles = new Float64Array(buffer);
    x.forEach((column, k) => doubles.set(column, k * length));
  });
  if (!machine) return (order) => plainDistanceProducts(x, y, order);
  return (order) => {
    const routines = machine();
    y.forEach((column, k) => {
      const start = (x.length + k) * length;
      for (let i = 0; i < rows; i++) doubles[start + i] = column[order[i]];
    });
    return routines.distanceProducts(rows, 8 * length, x.length, y.length);
  };
}
