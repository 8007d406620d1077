import type { Curve } from "./curves.ts";
import { type Attributes, FAINT } from "./figure.ts";

/** More points than this are thinned evenly: they would only slow the page. */
const MOST_POINTS = 4000;

/** At most `MOST_POINTS` of the points, with a name for the legend if some are left out. */
export function thinned(
  points: Readonly<Record<"x" | "y", ArrayLike<number>>>,
): Curve & { name?: string } {
  const every = Math.ceil(points.x.length / MOST_POINTS);
  const pick = (values: ArrayLike<number>) => Array.from(values).filter((_, i) => i % every === 0);
  return {
    angles: pick(points.x),
    values: pick(points.y),
    name: every > 1 ? `one row in ${every}` : undefined,
  };
}

/** The style of observed points, which are smaller once thinned. */
export function pointMarkers(name: string | undefined): Attributes {
  const marker = { size: name ? 2.5 : 4, color: FAINT };
  return { mode: "markers", marker, name, showlegend: name !== undefined };
}
