// Helpers that the gyrestat packages share. They are not public, and may change in any release.
export { readLocations } from "./angles/angles.ts";
export { reorient } from "./angles/frame.ts";
export { meanResultant } from "./angles/resultant.ts";
export { collapseTies } from "./angles/ties.ts";
export { versine } from "./angles/wrap.ts";
export { integratePanel, refinePanels } from "./calculus/integrate.ts";
export { messageOf } from "./errors.ts";
export { formatNumber } from "./format.ts";
export { equivalentGrid, type WeightedAngles } from "./fourier/equivalent-grid.ts";
export { zeroHarmonics } from "./fourier/series.ts";
export { trigonometricSummer } from "./fourier/trigonometric-sums.ts";
export { monteCarloPValue } from "./hypothesis-test.ts";
export {
  checkChoice,
  checkCount,
  checkNumber,
  choose,
  quote,
  rejectArgument,
} from "./input/check.ts";
export { readNumbers } from "./input/numbers.ts";
export { checkOptions, FRAME_OPTIONS, JOB_OPTIONS, SAMPLE_OPTIONS } from "./input/options.ts";
export { factsOf, readPairs, readSample, requireSize } from "./input/sample.ts";
export { reportProgress } from "./job.ts";
export { cholesky, choleskyInverse, choleskySolve } from "./linalg/cholesky.ts";
export { CyclicBandLeastSquares } from "./linalg/cyclic-band.ts";
export { matrixOf } from "./linalg/matrix.ts";
export { once } from "./once.ts";
export { drawBeta, drawTruncatedBeta } from "./random/beta.ts";
export { drawBinomial } from "./random/binomial.ts";
export { drawGamma, shuffle } from "./random/variates.ts";
export { asResult, checkFormatVersion } from "./result.ts";
export { besselJs } from "./special/bessel-j.ts";
export {
  betaCdf,
  betaQuantile,
  chiSquareQuantile,
  chiSquareTail,
  fTail,
  gammaCdf,
} from "./special/tails.ts";
export { default as logGamma } from "@stdlib/math-base-special-gammaln";
export { floorIndex, indexOfMin } from "./vectors.ts";
