import { type Attributes, plotted } from "./figure.ts";

/** As two hexadecimal digits after a colour. */
const OPACITY = "30";

/** The shaded region between two curves, for a colour written as #rrggbb. */
export function bandTrace(
  x: ArrayLike<number>,
  { lower, upper }: Readonly<Record<"lower" | "upper", ArrayLike<number>>>,
  color: string,
): Attributes {
  const outline = (out: ArrayLike<number>, back: ArrayLike<number>) =>
    plotted(out).concat(plotted(back).reverse());
  const quiet = { mode: "none", hoverinfo: "skip", showlegend: false };
  return {
    type: "scatter",
    x: outline(x, x),
    y: outline(upper, lower),
    fill: "toself",
    fillcolor: color + OPACITY,
    ...quiet,
  };
}
