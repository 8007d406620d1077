import { GyrestatError, type RandomStream, sum } from "@gyrestat/core";
import { checkChoice, checkNumber, checkOptions, rejectArgument } from "@gyrestat/core/internal";

export interface MixtureOptions {
  /** Positive; they are scaled to sum to 1. Default: equal. */
  readonly weights?: ArrayLike<number>;
}

/** What a finite mixture needs of its weights, on any space. */
export interface Mixing<Law> {
  readonly weights: readonly number[];
  /** The weighted mean of a quantity over the components. */
  readonly average: (f: (law: Law) => number) => number;
  /** A component, drawn by weight. */
  readonly pick: (random: RandomStream) => Law;
}

/** Checks that the components are laws of one `kind`, each with a weight. */
export function readMixing<Law extends { readonly kind: string }>(
  kind: Law["kind"],
  components: readonly Law[],
  options: MixtureOptions,
): Mixing<Law> {
  if (!(components?.length > 0)) rejectArgument("components", "one or more laws", "empty");
  checkOptions(options, ["weights"]);
  const stranger = components.findIndex((law) => law?.kind !== kind);
  if (stranger >= 0) {
    rejectArgument(`components[${stranger}]`, `a ${kind.replace("-", " ")}`, components[stranger]);
  }
  const given = Array.from(options.weights ?? components.map(() => 1), (weight, m) =>
    checkNumber(`weights[${m}]`, weight, { above: 0 }),
  );
  if (given.length !== components.length) {
    throw new GyrestatError(
      "length-mismatch",
      `There are ${components.length} components but ${given.length} weights. Give one for each.`,
    );
  }
  const laws = [...components];
  const total = sum(given);
  const weights = given.map((weight) => weight / total);
  return {
    weights,
    average: (f) => laws.reduce((value, law, m) => value + weights[m] * f(law), 0),
    pick(random) {
      let m = 0;
      for (let u = random.uniform(); m < weights.length - 1 && u > weights[m]; m++) u -= weights[m];
      return laws[m];
    },
  };
}

/** The weights of components that each carry their own, scaled to sum to 1. Equal if none does. */
export function readComponentWeights(
  components: readonly { readonly weight?: number }[],
  parameters: readonly string[],
): number[] {
  const list: unknown = components;
  if (!Array.isArray(list)) rejectArgument("components", "an array", components);
  if (components.length === 0) rejectArgument("components", "one or more laws", "empty");
  const equal = components.every((component) => component?.weight === undefined);
  const weights = components.map((component, m) => {
    const name = `components[${m}]`;
    if (typeof component !== "object" || !component) rejectArgument(name, "an object", component);
    // A mistyped weight would otherwise pass for none.
    for (const key of Object.keys(component)) {
      checkChoice(`Each key of ${name}`, key, ["weight", ...parameters]);
    }
    return equal ? 1 : checkNumber(`${name}.weight`, component.weight, { above: 0 });
  });
  const total = sum(weights);
  // Weights that miss 1 only by rounding are kept as they were written.
  const divisor = Math.abs(total - 1) <= weights.length * Number.EPSILON ? 1 : total;
  return weights.map((weight) => weight / divisor);
}
