import {
  type AngleInput,
  type GroupedAngles,
  GyrestatError,
  isGroupedAngles,
  TWO_PI,
} from "@gyrestat/core";
import { readSample, rejectArgument } from "@gyrestat/core/internal";
import type { ClassedSample, GroupedOptions } from "./classes.ts";

/** Single angles, or counts in classes from `groupedAngles`. */
export type GroupedInput = AngleInput | GroupedAngles;

/** Widths within this share of each other are equal, but for rounding. */
const SAME_WIDTH = 1e-6;
/** The midpoints of two classes lie on one diameter, and say nothing of the other. */
const FEWEST_FOR_MIDPOINTS = 3;

/** Checks either kind of input, for a method that can use classes of any widths. */
export function readAnyClasses(data: GroupedInput, options: GroupedOptions): ClassedSample {
  if (!isGroupedAngles(data)) return readSample(data, options);
  for (const name of ["weights", "classWidth"] as const) {
    if (options[name] !== undefined) {
      rejectArgument(name, "left out for counts in classes", options[name]);
    }
  }
  const { counts, limits, midpoints } = data;
  const width = TWO_PI / counts.length;
  const equal = counts.every(
    (_, j) => Math.abs((limits[j + 1] - limits[j]) / width - 1) < SAME_WIDTH,
  );
  return {
    ...readSample(midpoints, { weights: counts }),
    classes: {
      count: counts.length,
      width,
      origin: midpoints.radians[0],
      ...(!equal && { limits: Float64Array.from(limits) }),
    },
  };
}

/** The same for a method that works on midpoints, which unequal classes would bias. */
export function readEqualClasses(data: GroupedInput, options: GroupedOptions): ClassedSample {
  const sample = readAnyClasses(data, options);
  const { classes } = sample;
  if (classes && (classes.limits || classes.count < FEWEST_FOR_MIDPOINTS)) {
    throw new GyrestatError(
      "invalid-argument",
      `This method needs ${FEWEST_FOR_MIDPOINTS} or more classes of equal width. For any classes, chiSquareTest, watsonTest and kuiperTest test uniformity, fitVonMises estimates the mean direction and concentration, and pearsonTest checks that fit.`,
    );
  }
  return sample;
}
