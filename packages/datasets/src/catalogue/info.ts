/** Where a data set comes from, and what its columns mean. */
export interface DatasetInfo {
  readonly description: string;
  /** An SPDX identifier where there is one, and otherwise the terms in words. */
  readonly licence: string;
  readonly credit: string;
  readonly columns: Readonly<Record<string, string>>;
}
