/** The verdict on one cell: the sign of its slope, no verdict, or too little data for one. */
export type SlopeClass = "increasing" | "decreasing" | "flat" | "sparse";

/**
 * The significant peaks and troughs of a ring, as grid indices. With flat and sparse cells set aside,
 * a peak is a rise followed by a fall; it is placed where the estimate is highest between the two.
 */
export function findFeatures(
  classes: readonly SlopeClass[],
  estimate: Float64Array,
): { modes: number[]; troughs: number[] } {
  const signed = [...classes.keys()].filter(
    (i) => classes[i] === "increasing" || classes[i] === "decreasing",
  );
  const modes: number[] = [];
  const troughs: number[] = [];
  signed.forEach((from, at) => {
    const to = signed[(at + 1) % signed.length];
    if (classes[from] === classes[to]) return;
    const sign = classes[from] === "increasing" ? 1 : -1;
    let best = from;
    for (let i = from; i !== to;) {
      i = (i + 1) % classes.length;
      if (sign * estimate[i] > sign * estimate[best]) best = i;
    }
    (sign > 0 ? modes : troughs).push(best);
  });
  const ascending = (a: number, b: number) => a - b;
  return { modes: modes.sort(ascending), troughs: troughs.sort(ascending) };
}
