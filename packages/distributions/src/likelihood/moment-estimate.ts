import type { Result, SampleFacts } from "@gyrestat/core";
import type { CircularDistribution } from "../circle/distribution.ts";

/** Parameters chosen to match the first two trigonometric moments of a sample. */
export interface MomentEstimate<Parameters = object>
  extends Result<"moment-estimate">, SampleFacts {
  readonly family: string;
  /** With `mu` in the sample's frame. */
  readonly parameters: Parameters;
  /** Whether the moments fell outside the usual range of the family; `warnings` say how. */
  readonly outOfRange: boolean;
  /** The estimated law, in radians, with its parameters brought within their range. */
  readonly distribution: CircularDistribution<Parameters>;
}
