import { type Attributes, plotted } from "./figure.ts";

const OPACITY = 0.19;

/** The shaded region between two curves, with a gap wherever a limit is not finite. */
export function bandTrace(
  x: ArrayLike<number>,
  { lower, upper }: Readonly<Record<"lower" | "upper", ArrayLike<number>>>,
  color: string,
): Attributes {
  const stretches: number[][] = [];
  const drawn = (i: number) => Number.isFinite(lower[i]) && Number.isFinite(upper[i]);
  for (let i = 0; i < x.length; i++) {
    if (!drawn(i)) continue;
    if (!drawn(i - 1)) stretches.push([]);
    stretches[stretches.length - 1].push(i);
  }
  const outline = (out: ArrayLike<number>, back: ArrayLike<number>) =>
    plotted(
      stretches
        .flatMap((rows) => [NaN, ...rows.map((i) => out[i]), ...rows.map((i) => back[i]).reverse()])
        .slice(1),
    );
  const quiet = { mode: "none", hoverinfo: "skip", showlegend: false };
  return {
    type: "scatter",
    x: outline(x, x),
    y: outline(upper, lower),
    fill: "toself",
    fillcolor: color,
    opacity: OPACITY,
    ...quiet,
  };
}
