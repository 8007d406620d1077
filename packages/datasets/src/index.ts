export type { DatasetInfo } from "./catalogue.ts";
export { fetchDataset, type FetchedDataset, type FetchOptions } from "./fetch.ts";
export { type DatasetEntry, listDatasets, loadDataset } from "./load.ts";
