import { type DistinctAngles, extent, GyrestatError, type PairedSample } from "@gyrestat/core";
import { collapseTies, requireSize } from "@gyrestat/core/internal";

/** All that a linear smoother needs of its data, at each distinct angle. */
export interface KnotData {
  /** May be 0 in a resample. */
  readonly weights: Float64Array;
  /** The mean centred response; 0 where the weight is. */
  readonly means: Float64Array;
}

/** A regression sample with its ties merged into knots. */
export interface Design {
  readonly sample: PairedSample;
  readonly knots: DistinctAngles;
  /** Taken off every response, so that a large offset costs no digits. */
  readonly centre: number;
  readonly constantResponse: boolean;
  readonly data: KnotData;
  /** The data under other row weights, such as the counts of a resample. */
  reweight(rowWeights: Float64Array): KnotData;
}

export function designOf(sample: PairedSample): Design {
  requireSize({ n: sample.radians.length }, 3, "Regression");
  const knots = collapseTies(sample);
  if (knots.radians.length < 2) {
    throw new GyrestatError(
      "degenerate-sample",
      "All angles in x are equal, so there is no curve to fit.",
    );
  }
  const { response } = sample;
  const [least, greatest] = extent(response);
  const centre = least + response.reduce((total, y) => total + (y - least), 0) / response.length;
  function reweight(rowWeights: Float64Array | undefined): KnotData {
    const weights = new Float64Array(knots.radians.length);
    const means = new Float64Array(weights.length);
    for (let row = 0; row < response.length; row++) {
      const weight = rowWeights ? rowWeights[row] : 1;
      weights[knots.indexOfRow[row]] += weight;
      means[knots.indexOfRow[row]] += weight * (response[row] - centre);
    }
    for (let j = 0; j < weights.length; j++) if (weights[j] > 0) means[j] /= weights[j];
    return { weights, means };
  }
  const constantResponse = least === greatest;
  return { sample, knots, centre, constantResponse, data: reweight(sample.weights), reweight };
}
