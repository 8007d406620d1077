import type { Adapter } from "../case.ts";
import { BIMODALITY_ADAPTERS } from "./bimodality.ts";
import { CHAIN_DIAGNOSTIC_ADAPTERS } from "./chain-diagnostics.ts";
import { DENSITY_ADAPTERS } from "./circular-density.ts";
import { CIRCULAR_PEER_ADAPTERS } from "./circular-peer.ts";
import { REGRESSION_ADAPTERS } from "./circular-regression.ts";
import { CLUSTERING_ADAPTERS } from "./clustering.ts";
import { DESCRIPTIVE_ADAPTERS } from "./descriptive.ts";
import { DISTRIBUTION_ADAPTERS } from "./distributions.ts";
import { JONES_PEWSEY_ADAPTERS } from "./extended-jones-pewsey.ts";
import { SPECIAL_FUNCTION_ADAPTERS } from "./special-functions.ts";
import { TEST_ADAPTERS } from "./tests.ts";
import { WRAPPED_FAMILY_ADAPTERS } from "./wrapped-families.ts";

/** Every adapter, by the `what` of the cases that it computes. */
export const ADAPTERS: Readonly<Record<string, Adapter>> = {
  ...SPECIAL_FUNCTION_ADAPTERS,
  ...DISTRIBUTION_ADAPTERS,
  ...JONES_PEWSEY_ADAPTERS,
  ...WRAPPED_FAMILY_ADAPTERS,
  ...DESCRIPTIVE_ADAPTERS,
  ...TEST_ADAPTERS,
  ...CIRCULAR_PEER_ADAPTERS,
  ...DENSITY_ADAPTERS,
  ...REGRESSION_ADAPTERS,
  ...CLUSTERING_ADAPTERS,
  ...CHAIN_DIAGNOSTIC_ADAPTERS,
  ...BIMODALITY_ADAPTERS,
};
