import { angleFrame, type Frame, type FrameOptions } from "@gyrestat/core";
import { checkCount, checkOptions, rejectArgument } from "@gyrestat/core/internal";

/** How a sampler declares a variable. `{}` is one real number. */
export interface VariableOptions {
  /** A length, or the dimensions of an array whose last index runs fastest. */
  readonly shape?: number | readonly number[];
  /** True for radians, or the frame of the values. Summaries and diagnostics are then circular. */
  readonly angular?: boolean | FrameOptions;
  /** Kept with each draw, but left out of summaries and plots unless named: a tree depth, say. */
  readonly auxiliary?: boolean;
}

/** A checked declaration. */
export interface Variable {
  readonly name: string;
  /** Empty for one number. */
  readonly shape: readonly number[];
  /** Null unless the values are angles. */
  readonly frame: Frame | null;
  readonly auxiliary: boolean;
}

/** Checks and completes the declarations of a sampler. */
export function readVariables(declared: Readonly<Record<string, VariableOptions>>): Variable[] {
  const entries = Object.entries(declared ?? {});
  if (entries.length === 0 || Array.isArray(declared)) {
    rejectArgument("variables", "one or more declarations by name, such as { mu: {} }", declared);
  }
  return entries.map(([name, options]) => {
    if (name.includes("[")) {
      rejectArgument("A variable's name", "free of brackets (give a vector a shape)", name);
    }
    checkOptions(options, ["shape", "angular", "auxiliary"]);
    const { shape = [], angular = false, auxiliary = false } = options;
    return {
      name,
      shape: [shape].flat().map((length) => checkCount(`The shape of ${name}`, length)),
      frame: angular ? angleFrame(angular === true ? {} : angular) : null,
      auxiliary,
    };
  });
}

/** How many numbers one draw of a variable holds. */
export function sizeOf({ shape }: Pick<Variable, "shape">): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** The names of a variable's elements in storage order, such as `beta[0]` or `sigma[1,0]`. */
export function elementNames({ name, shape }: Pick<Variable, "name" | "shape">): string[] {
  if (shape.length === 0) return [name];
  return shape
    .reduce<number[][]>(
      (heads, length) => heads.flatMap((head) => Array.from({ length }, (_, i) => [...head, i])),
      [[]],
    )
    .map((indices) => `${name}[${indices.join(",")}]`);
}
