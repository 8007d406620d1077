import { matrixRows } from "@gyrestat/core";
import { deviationOf, meanOf } from "@gyrestat/core/internal";
import { loadDataset } from "@gyrestat/datasets";
import { densityRidges, discriminantAnalysis, meanShift } from "@gyrestat/models";
import type { Adapter, GoldenCase } from "../case.ts";

type Case<Settings> = GoldenCase<{ data: string; column: string[] }, Settings>;

const columnsOf = (data: string, names: readonly string[]) =>
  Object.fromEntries(names.map((name) => [name, loadDataset(data).column(name)]));

export const MODES_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "kms-iris: mean shift before and after merging (claim 19)"({
    input,
    settings,
  }: Case<{ H: number[][] }>) {
    const data = columnsOf(input.data, input.column);
    const fit = (minClusterSize?: number) =>
      meanShift(data, { bandwidth: settings.H, minClusterSize, mergeDistance: "euclidean" });
    const { endPoints, sizes: merged } = fit();
    return {
      sizes: endPoints.map(({ size }) => size),
      modes: endPoints.map(({ point }) => point),
      merged,
      // The reference merges clusters of up to its limit, and not only those under it.
      merged15: fit(16).sizes,
    };
  },

  "kda: class posteriors (setosa, versicolor, virginica)"({
    input,
    settings,
  }: Case<{ at: number[][] }>) {
    const fit = discriminantAnalysis(
      columnsOf(input.data, input.column.slice(0, -1)),
      loadDataset(input.data).labels(input.column[input.column.length - 1]),
      { bandwidth: "normal-scale" },
    );
    return matrixRows(fit.posterior(settings.at));
  },

  "ridge: end points of iteration (3.37), run to convergence"({
    input,
    settings,
  }: Case<{ H: number[][]; starts: number[][] }>) {
    const columns = Object.entries(columnsOf(input.data, input.column)).map(([name, column]) => {
      const [mean, deviation] = [meanOf(column), deviationOf(column)];
      return [name, column.map((x) => (x - mean) / deviation)] as const;
    });
    const options = { bandwidth: settings.H, starts: settings.starts, cutoff: 0, tolerance: 1e-10 };
    const { points } = densityRidges(Object.fromEntries(columns), options);
    return matrixRows(points);
  },
};
