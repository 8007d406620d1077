import {
  findRoot,
  gaussLegendre,
  type Harmonics,
  type RandomStream,
  trigonometricSums,
  wrap,
} from "@gyrestat/core";
import { floorIndex, integratePanel } from "@gyrestat/core/internal";
import { type Feature, massBetween } from "./mass.ts";

/** What a density determines, for a family that has no formula for it. */
export interface DensityTable {
  cumulative(delta: number): number;
  moments(order: number): Harmonics;
  draw(random: RandomStream): number;
}

const MOMENT_NODES = 24;
/** The phase, in radians, through which a harmonic may turn within one rule of that many nodes. */
const MOMENT_PHASE = 8;
/** Of a panel's length. */
const DRAW_TOLERANCE = 1e-10;

/** Splits the circle into panels on which a density is all but a polynomial, and keeps their masses. */
export function tabulateDensity(
  density: (delta: number) => number,
  features: readonly Feature[],
): DensityTable {
  const { panels, value: total } = massBetween(density, features);
  panels.sort((a, b) => a.from - b.from || a.to - b.to);
  const starts = panels.map(({ from }) => from);
  let running = 0;
  const before = panels.map(({ value }) => {
    const mass = running;
    running += value;
    return mass;
  });
  const within = (p: number, delta: number) =>
    delta === starts[p] ? 0 : integratePanel(density, starts[p], delta).value;

  return {
    cumulative(delta) {
      const p = Math.max(0, floorIndex(starts, delta));
      return (before[p] + within(p, delta)) / total;
    },
    moments(order) {
      const rule = gaussLegendre(MOMENT_NODES, { lower: 0, upper: 1 });
      const radians: number[] = [];
      const weights: number[] = [];
      for (const { from, to } of panels) {
        const parts = Math.ceil((Math.max(1, order) * (to - from)) / MOMENT_PHASE);
        const length = (to - from) / parts;
        for (let part = 0; part < parts; part++) {
          rule.nodes.forEach((node, i) => {
            const delta = from + (part + node) * length;
            radians.push(wrap(delta));
            weights.push((rule.weights[i] * length * density(delta)) / total);
          });
        }
      }
      return trigonometricSums(Float64Array.from(radians), order, Float64Array.from(weights));
    },
    draw(random) {
      const target = random.uniform() * running;
      const p = floorIndex(before, target);
      const { from, to, value } = panels[p];
      const wanted = Math.min(value, target - before[p]);
      const range = { lower: from, upper: to, tolerance: DRAW_TOLERANCE * (to - from) };
      return findRoot((delta) => (delta === to ? value : within(p, delta)) - wanted, range).x;
    },
  };
}
