import type { FrameOptions } from "@gyrestat/core";
import type { CsvOptions } from "@gyrestat/data";

/** What `gyrestat analyze` was asked to do. */
export interface AnalysisRequest {
  readonly file: string;
  readonly reading: CsvOptions;
  /** Column names. */
  readonly angle: string;
  readonly value?: string;
  readonly by?: string;
  readonly frame: FrameOptions;
  /** Whether rows whose value is 0 are left out. */
  readonly dropCalms: boolean;
}
