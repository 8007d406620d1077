import { CIRCULAR_SETS } from "./catalogue/circular.ts";
import type { DatasetInfo } from "./catalogue/info.ts";
import { LINEAR_SETS } from "./catalogue/linear.ts";

export type { DatasetInfo };

/** The sets that come with the package. */
export const CATALOGUE: Readonly<Record<string, DatasetInfo>> = {
  ...CIRCULAR_SETS,
  ...LINEAR_SETS,
};
