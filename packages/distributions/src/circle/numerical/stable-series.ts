import { TWO_PI } from "@gyrestat/core";
import { once } from "@gyrestat/core/internal";

/** The characteristic function exp(-scale rᵞ + i phase(r)) of a stable law, at r > 0. */
export interface StableExponent {
  readonly gamma: number;
  /** τᵞ. */
  readonly scale: number;
  /** The phase is `lean` × scale × rᵞ, or at γ = 1 `lean` × scale × r ln r. */
  readonly lean: number;
}

/** Σ φ(r) exp(-irδ) over r ≥ 1: its real part, and the imaginary part of the same sum of φ(r)/r. */
export interface StableSums {
  /** In terms of the plain series. */
  readonly cost: number;
  density(delta: number): number;
  cumulative(delta: number): number;
}

/** Terms are dropped once they are under exp(-DIGITS) of the first. */
const DIGITS = 37;
/** One node of a contour costs about this many terms of the series. */
const NODE_COST = 8;
/** Nodes nearer the corner of the contour than this are merged, at an error of its cube. */
const NEAREST_NODE = 1e-6;

/** φ(r), as its real and imaginary parts. */
export function stableMoment({ gamma, scale, lean }: StableExponent, r: number): [number, number] {
  const decay = scale * r ** gamma;
  const phase = lean * decay * (gamma === 1 && r > 0 ? Math.log(r) : 1);
  return [Math.exp(-decay) * Math.cos(phase), Math.exp(-decay) * Math.sin(phase)];
}

/** ln of the r beyond which exp(-scale rᵞ) sums to nothing, allowing for the number of its terms. */
function logReach(gamma: number, scale: number): number {
  let reach = 0;
  for (let round = 0; round < 4; round++)
    reach = Math.log((DIGITS + Math.max(0, reach)) / scale) / gamma;
  return reach;
}

function bySeries(exponent: StableExponent): StableSums {
  const cost = Math.ceil(Math.exp(logReach(exponent.gamma, exponent.scale)));
  const table = once(() => {
    const parts = new Float64Array(2 * cost + 2);
    for (let r = 1; r <= cost; r++) parts.set(stableMoment(exponent, r), 2 * r);
    return parts;
  });
  const horner = (delta: number, integrated: boolean) => {
    const parts = table();
    const [x, y] = [Math.cos(delta), -Math.sin(delta)];
    let re = 0;
    let im = 0;
    for (let r = cost; r >= 1; r--) {
      const factor = integrated ? 1 / r : 1;
      const a = re + factor * parts[2 * r];
      const b = im + factor * parts[2 * r + 1];
      re = a * x - b * y;
      im = a * y + b * x;
    }
    return integrated ? im : re;
  };
  return {
    cost,
    density: (delta) => horner(delta, false),
    cumulative: (delta) => horner(delta, true),
  };
}

/** A point z = x + iy of a contour, and its complex weight as a log modulus and an argument. */
interface Node {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly phase: number;
}

/** The trapezoid rule in ln t for ± ∫ φ(z) / (1 - exp(2πiz)) dz along the ray z = ½ + t exp(i slope). */
function rayNodes(
  { gamma, scale, lean }: StableExponent,
  slope: number,
  step: number,
  logEnd: number,
): Node[] {
  const side = Math.sign(slope);
  const node = (t: number, length: number): Node => {
    const [x, y] = [0.5 + t * Math.cos(slope), t * Math.sin(slope)];
    const decay = scale * Math.hypot(x, y) ** gamma;
    const [cos, sin] = [Math.cos(gamma * Math.atan2(y, x)), Math.sin(gamma * Math.atan2(y, x))];
    // Under the axis 1 / (exp(2πiz) - 1) is q / (1 - q), with q = exp(-2πiz) small.
    const q = Math.exp(-TWO_PI * Math.abs(y));
    const [re, im] =
      q < Number.EPSILON
        ? [1, 0]
        : [1 - q * Math.cos(TWO_PI * x), -side * q * Math.sin(TWO_PI * x)];
    return {
      x,
      y,
      size:
        Math.log(length / Math.hypot(re, im)) -
        decay * (cos + lean * sin) +
        (side < 0 ? TWO_PI * y : 0),
      phase: slope - Math.atan2(im, re) + decay * (lean * cos - sin) - (side < 0 ? TWO_PI * x : 0),
    };
  };
  const ratio = Math.exp(-step);
  const nodes = [node(NEAREST_NODE / (1 + ratio), (step * NEAREST_NODE) / -Math.expm1(-step))];
  for (let j = 1, first = Math.log(NEAREST_NODE); first + j * step < logEnd; j++) {
    const t = Math.exp(first + j * step);
    nodes.push(node(t, step * t));
  }
  return nodes;
}

/**
 * The same sums as integrals along two rays from z = ½, by the residues of 1 / (exp(2πiz) - 1). Off
 * the real axis the oscillation becomes decay, so a few hundred nodes replace any number of terms.
 */
function byContour(exponent: StableExponent): StableSums | undefined {
  const { gamma, scale, lean } = exponent;
  if (gamma === 1 && lean !== 0) return undefined;
  // φ decays within twice this angle of the real axis, on which the poles lie.
  const slope = Math.min(Math.PI / 2, (Math.PI / 2 - Math.atan(Math.abs(lean))) / gamma) / 2;
  const step = (0.8 * TWO_PI * slope) / DIGITS;
  const slowest = scale * (Math.cos(gamma * slope) - Math.abs(lean) * Math.sin(gamma * slope));
  const far = Math.max(1, logReach(gamma, slowest) + 0.5);
  const near = Math.min(far, Math.log(DIGITS / Math.PI / Math.sin(slope)));
  // A positive δ is the mirror image of a negative one under the opposite skewness.
  const [ahead, behind] = [-lean, lean].map((mirrored) =>
    once(() => {
      const own = { gamma, scale, lean: mirrored };
      return [...rayNodes(own, -slope, step, near), ...rayNodes(own, slope, step, far)];
    }),
  );
  const total = (delta: number, integrated: boolean) => {
    const theta = Math.abs(delta);
    let value = 0;
    for (const { x, y, size, phase } of (delta > 0 && lean !== 0 ? ahead : behind)()) {
      if (theta * y > 2 * DIGITS) break;
      const modulus = Math.exp(size - theta * y);
      const cos = Math.cos(phase + theta * x);
      value +=
        modulus *
        (integrated ? (Math.sin(phase + theta * x) * x - cos * y) / (x * x + y * y) : cos);
    }
    return integrated && delta > 0 ? -value : value;
  };
  return {
    cost: (NODE_COST * (near + far - 2 * Math.log(NEAREST_NODE))) / step,
    density: (delta) => total(delta, false),
    cumulative: (delta) => total(delta, true),
  };
}

/** The cheaper of the two ways to the sums. Either is within about 1e-14 of the largest density. */
export function stableSums(exponent: StableExponent): StableSums {
  const series = bySeries(exponent);
  const contour = byContour(exponent);
  return contour && contour.cost < series.cost ? contour : series;
}
