import type { Figure, FigureOptions } from "./figure.ts";

/** The usual figure of each kind of result in a union. */
export type Plotters<Value extends { readonly kind: string }, Options = FigureOptions> = {
  readonly [Kind in Value["kind"]]: (
    value: Extract<Value, { kind: Kind }>,
    options: Options,
  ) => Figure;
};
