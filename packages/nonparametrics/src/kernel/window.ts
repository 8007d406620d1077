import { floorIndex, versine } from "@gyrestat/core/internal";

/** Kernel values this far under the largest, in logs, cannot change a sum of even 1e7 terms. */
const NEGLIGIBLE_LOG = 52;

/**
 * The plain definition of a kernel sum: the angles near θ with their values of
 * k(u) = exp(ν(cos u - 1)), u = Θᵢ - θ. Values are relative to the nearest angle's, so that they
 * cannot underflow however empty the arc. The buffers are reused by each call of `centre`.
 */
export class KernelWindow {
  /** How many entries of the buffers are in use. */
  count = 0;
  /** ln k(u) of the nearest angle, which `kernel` has been divided by. */
  logScale = 0;
  readonly index: Int32Array;
  readonly kernel: Float64Array;
  readonly sine: Float64Array;
  private readonly radians: Float64Array;

  /** `radians` are distinct and ascending. */
  constructor(radians: Float64Array) {
    this.radians = radians;
    this.index = new Int32Array(radians.length);
    this.kernel = new Float64Array(radians.length);
    this.sine = new Float64Array(radians.length);
  }

  /** Gathers the angles of positive weight round θ, nearest first, passing over index `omit`. */
  centre(theta: number, nu: number, weights: Float64Array, omit = -1): this {
    const { radians } = this;
    const size = radians.length;
    let left = (floorIndex(radians, theta) + size) % size;
    let right = (left + 1) % size;
    let leftGap = versine(radians[left] - theta);
    let rightGap = versine(radians[right] - theta);
    this.count = 0;
    for (let visited = 0; visited < size; visited++) {
      const goLeft = leftGap < rightGap;
      const j = goLeft ? left : right;
      const logKernel = -nu * (goLeft ? leftGap : rightGap);
      if (goLeft) leftGap = versine(radians[(left = (left + size - 1) % size)] - theta);
      else rightGap = versine(radians[(right = (right + 1) % size)] - theta);
      if (j === omit || weights[j] === 0) continue;
      if (this.count === 0) this.logScale = logKernel;
      else if (this.logScale - logKernel > NEGLIGIBLE_LOG) break;
      this.index[this.count] = j;
      this.kernel[this.count] = Math.exp(logKernel - this.logScale);
      this.sine[this.count++] = Math.sin(radians[j] - theta);
    }
    return this;
  }

  /** Σ w k, Σ w k sin u and Σ w (k sin u)², with k relative to the nearest angle. */
  sums(weights: Float64Array): { level: number; tilt: number; squaredTilt: number } {
    let level = 0;
    let tilt = 0;
    let squaredTilt = 0;
    for (let i = 0; i < this.count; i++) {
      const weight = weights[this.index[i]];
      const term = this.kernel[i] * this.sine[i];
      level += weight * this.kernel[i];
      tilt += weight * term;
      squaredTilt += weight * term * term;
    }
    return { level, tilt, squaredTilt };
  }
}
