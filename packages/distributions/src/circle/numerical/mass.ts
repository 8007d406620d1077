import { TWO_PI, wrapSigned } from "@gyrestat/core";
import { refinePanels } from "@gyrestat/core/internal";

/** A peak, cusp or jump of a density, which quadrature must not step over. */
export interface Feature {
  /** Its offset from the location. */
  readonly at: number;
  /** The distance over which the density changes there, or less. 0 for a mere kink or jump. */
  readonly width: number;
}

/** Adaptive quadrature finds a wider feature by itself. */
const NARROW = 0.05;
/** Each interval round a narrow feature is this many times longer than the one inside it. */
const GRADING = 4;
const LONGEST_PANEL = Math.PI / 2;
/** On the error of the 7-point rule; that of the 15-point rule, which is used, is about 1e-15. */
const TOLERANCE = 1e-10;
const SPARE_INTERVALS = 400;

/** Ascending points from `from` to `to` that crowd geometrically round each narrow feature. */
function cutsBetween(features: readonly Feature[], from: number, to: number): number[] {
  const count = Math.max(1, Math.ceil((to - from) / LONGEST_PANEL));
  const cuts = [from];
  for (let i = 1; i < count; i++) cuts.push(from + ((to - from) * i) / count);
  cuts.push(to);
  const add = (at: number) => at > from && at < to && cuts.push(at);
  for (const feature of features) {
    if (feature.width > NARROW) continue;
    for (const turn of [-TWO_PI, 0, TWO_PI]) {
      const at = wrapSigned(feature.at) + turn;
      add(at);
      for (let reach = feature.width; reach > 0 && reach < 1; reach *= GRADING) {
        add(at - reach);
        add(at + reach);
      }
    }
  }
  return cuts.length > count + 1 ? cuts.sort((a, b) => a - b) : cuts;
}

/** The integral of a density over an interval within [-π, π], to relative precision. */
export function massBetween(
  density: (delta: number) => number,
  features: readonly Feature[],
  from: number = -Math.PI,
  to: number = Math.PI,
): ReturnType<typeof refinePanels> {
  const cuts = cutsBetween(features, from, to);
  return refinePanels(density, cuts, {
    relativeTolerance: TOLERANCE,
    absoluteTolerance: 0,
    maxIntervals: cuts.length + SPARE_INTERVALS,
  });
}

/** A density with no feature narrower than this needs at most some 250 even nodes. */
const SMOOTH = 0.2;
const TRAPEZOID_NODES = { first: 16, most: 256 };
/** Doubling the nodes squares the error, so this difference leaves one at rounding level. */
const TRAPEZOID_TOLERANCE = 1e-9;

/** The integral of a periodic function over one turn: by the trapezoid rule if it is smooth. */
export function totalMass(
  density: (delta: number) => number,
  features: readonly Feature[],
): number {
  if (features.length > 0 && features.every(({ width }) => width > SMOOTH)) {
    const meanOver = (count: number, shift: number) => {
      let total = 0;
      for (let j = 0; j < count; j++) total += density((TWO_PI * (j + shift)) / count - Math.PI);
      return total / count;
    };
    // Nodes off the axes of symmetry keep two rules from agreeing by symmetry alone.
    let shift = 1 / 7;
    let mean = meanOver(TRAPEZOID_NODES.first, shift);
    for (let count = TRAPEZOID_NODES.first; count < TRAPEZOID_NODES.most; count *= 2) {
      const between = meanOver(count, shift + 0.5);
      if (Math.abs(between - mean) < TRAPEZOID_TOLERANCE * mean) return Math.PI * (mean + between);
      [mean, shift] = [(mean + between) / 2, (2 * shift) % 1];
    }
  }
  return massBetween(density, features).value;
}

/** About how far from `at` a log density has changed by a half, and at most 1. */
export function featureAt(logPdf: (delta: number) => number, at: number): Feature {
  const FINEST = 1e-15;
  const height = logPdf(at);
  const change = (delta: number) => Math.abs(logPdf(wrapSigned(delta)) - height);
  let width = 1;
  while (width > FINEST && Math.max(change(at - width), change(at + width)) > 0.5) width /= 2;
  return { at, width };
}
