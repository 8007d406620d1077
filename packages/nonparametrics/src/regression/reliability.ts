/** Under this relative spread, a column of a local design is constant as far as a double can tell. */
const SINGULAR_SPREAD = 1e-14;

/**
 * The rank check of every local fit. A column of the local design, in units that make it of order 1,
 * has a weighted mean square that is `explained` by the columns before it, and some `left` over.
 */
export function addsRank(left: number, explained: number): boolean {
  return left > SINGULAR_SPREAD * (explained + SINGULAR_SPREAD);
}

/** Whether less than one row informs a point, from the leverage that a usual row would have there. */
export function isSparse(leverage: number): boolean {
  return leverage > 1;
}

/** `where` is such as "3 of 360 angles". */
export function sparseWarning(where: string): string {
  return `At ${where} there is too little data, and the curve is an extrapolation.`;
}

export const CONSTANT_RESPONSE_WARNING = "The response is constant.";
