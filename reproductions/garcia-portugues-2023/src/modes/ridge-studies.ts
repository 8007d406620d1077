import { extent, type Matrix, matrixColumn, matrixRows, rStream } from "@gyrestat/core";
import { sortedQuantile } from "@gyrestat/core/internal";
import { loadDataset } from "@gyrestat/datasets";
import { densityRidges, ovalDistribution } from "@gyrestat/models";
import { bandwidthMatrix } from "@gyrestat/nonparametrics";
import type { Study } from "@gyrestat/reproduction";
import { startGrid } from "./designs.ts";

/** Points or, with NaN between them, lines on a map that is centred on the Pacific. */
export interface MapPoints {
  readonly longitude: number[];
  readonly latitude: number[];
}

const eastward = (longitude: number) => (longitude < 0 ? longitude + 360 : longitude);

/** Figure 3.19: the earthquakes of the Ring of Fire. */
export function ringOfFire(): { longitude: number[]; latitude: number[] } {
  const quakes = loadDataset("quake");
  const inRing = quakes.column("prof");
  const column = (name: string) => [...quakes.column(name)].filter((_, i) => inRing[i] === 1);
  return { longitude: column("long").map(eastward), latitude: column("lat") };
}

/** The boundaries of the plates, broken where they cross the edge of the map. */
export function plateBoundaries(): MapPoints {
  const plates = loadDataset("plate");
  const longitude = [...plates.column("long")].map(eastward);
  return {
    longitude: longitude.map((x, i) => (Math.abs(x - longitude[i - 1]) > 180 ? NaN : x)),
    latitude: [...plates.column("lat")],
  };
}

/** In degrees on the flat map, to the nearest vertex of a boundary. */
function medianDistance(points: Matrix, { longitude, latitude }: MapPoints): number {
  const nearest = ([x, y]: number[]) =>
    Math.sqrt(extent(longitude.map((east, i) => (east - x) ** 2 + (latitude[i] - y) ** 2))[0]);
  return sortedQuantile(Float64Array.from(matrixRows(points), nearest).sort(), 0.5);
}

export interface QuakeRidges extends MapPoints {
  readonly starts: number;
  readonly warnings: readonly string[];
  /** Median distances from a plate boundary, in degrees. */
  readonly fromStarts: number;
  readonly fromRidges: number;
}

/** Figure 3.19, from a grid of starts over the book's map. */
export const quakeRidges: Study<{ gridSize: number }, QuakeRidges> = {
  module: import.meta.url,
  name: "quake-ridges",
  prepare:
    ({ gridSize }) =>
    () => {
      const grid = startGrid(gridSize, [70, 310], [-70, 80]);
      const { points, starts, warnings } = densityRidges(ringOfFire(), { starts: grid });
      const [longitude, latitude] = [0, 1].map((k) => [...matrixColumn(points, k)]);
      const [fromStarts, fromRidges] = [starts, points].map((at) =>
        medianDistance(at, plateBoundaries()),
      );
      return { longitude, latitude, starts: starts.rows, warnings, fromStarts, fromRidges };
    },
};

/** ks spans its default grid over the data, and this many kernel variances (not deviations) beyond. */
const GRID_MARGIN = 3.7;

/** Section 3.5.4: how many starts of the default grid of ks are followed, for the book's oval sample. */
export const ovalStartCount: Study<{ gridSize: number }, number> = {
  module: import.meta.url,
  name: "oval-start-count",
  prepare:
    ({ gridSize }) =>
    () => {
      const oval = ovalDistribution().sample(1000, { seed: rStream(123456) });
      const bandwidth = bandwidthMatrix(oval, { derivative: 2, pilot: "ks-compatible" });
      const [xLimits, yLimits] = matrixRows(bandwidth.value).map((row, k) => {
        const [low, high] = extent(matrixColumn(oval, k));
        return [low - GRID_MARGIN * row[k], high + GRID_MARGIN * row[k]];
      });
      return densityRidges(oval, {
        bandwidth,
        standardize: false,
        starts: startGrid(gridSize, xLimits, yLimits),
        cutoffBandwidth: bandwidthMatrix(oval, { pilot: "ks-compatible" }),
      }).starts.rows;
    },
};
