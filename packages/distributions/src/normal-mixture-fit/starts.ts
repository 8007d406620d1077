import { type Matrix, matrixColumn, type RandomStream } from "@gyrestat/core";
import { matrixOf, multiply, rowOf, sortedQuantile, symmetricEigen } from "@gyrestat/core/internal";
import { componentAt, maximise, type Standardised, strideOf } from "./sweep.ts";

/** The mixture of groups of rows. One with too few different rows gets a share of the whole spread. */
function fromLabels(data: Standardised, labels: Int32Array, count: number): Float64Array {
  const size = data.points.columns;
  const members = Array.from({ length: count }, (_, m) =>
    rowOf(data.points, Math.max(0, labels.indexOf(m))),
  );
  const packed = maximise(data, members, (row, shares) => (shares.fill(0)[labels[row]] = 1));
  const stride = strideOf(size);
  const spread = matrixOf(size, size, (i, j) => Number(i === j) / count ** 2).values;
  let total = 0;
  members.forEach((member, m) => {
    const at = m * stride;
    if (!componentAt(packed, at, size))
      packed.set([packed[at] || 1 / data.n, ...member, ...spread], at);
    total += packed[at];
  });
  for (let at = 0; at < packed.length; at += stride) packed[at] /= total;
  return packed;
}

/** Groups of equal size along the first principal axis, cut at its sample quantiles. */
export function quantileStart(
  data: Standardised,
  correlation: Matrix,
  count: number,
): Float64Array {
  const axis = matrixColumn(symmetricEigen(correlation).vectors, 0);
  const scores = multiply(data.points, { rows: axis.length, columns: 1, values: axis }).values;
  const sorted = scores.toSorted();
  const cuts = Array.from({ length: count }, (_, m) => sortedQuantile(sorted, (m + 1) / count));
  return fromLabels(
    data,
    Int32Array.from(scores, (score) => cuts.findIndex((cut) => score <= cut)),
    count,
  );
}

/** Groups round rows that are drawn far from each other, as in k-means++ (Arthur and Vassilvitskii, 2007). */
export function scatteredStart(
  data: Standardised,
  count: number,
  random: RandomStream,
): Float64Array {
  const { rows, columns, values } = data.points;
  const labels = new Int32Array(rows);
  const nearest = new Float64Array(rows).fill(Infinity);
  const odds = (row: number) => nearest[row] * (data.weights?.[row] ?? 1);
  for (let m = 0, chosen = random.integer(rows); m < count; m++) {
    let total = 0;
    for (let row = 0; row < rows; row++) {
      let squares = 0;
      for (let k = 0; k < columns; k++)
        squares += (values[row * columns + k] - values[chosen * columns + k]) ** 2;
      if (squares < nearest[row]) [nearest[row], labels[row]] = [squares, m];
      total += odds(row);
    }
    chosen = 0;
    for (let u = total * random.uniform(); chosen < rows - 1 && u > odds(chosen);)
      u -= odds(chosen++);
  }
  return fromLabels(data, labels, count);
}
