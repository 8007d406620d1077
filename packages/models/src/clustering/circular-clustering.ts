import {
  type AngleInput,
  angles,
  type Frame,
  GyrestatError,
  type JobOptions,
  type Matrix,
  type MissingOptions,
  type NumericInput,
  type Result,
  TWO_PI,
} from "@gyrestat/core";
import {
  asResult,
  checkOptions,
  JOB_OPTIONS,
  quote,
  rejectArgument,
  reportProgress,
} from "@gyrestat/core/internal";
import {
  fitVonMisesMixture,
  type VonMisesMixtureFit,
  type VonMisesMixtureOptions,
} from "@gyrestat/distributions";
import { distanceMatrix, type LawDistance, readDistance } from "../distances/distances.ts";
import { forItem } from "../for-item.ts";
import { type TreeCut, cutChooser, type CutOptions } from "./choose-cut.ts";
import { curveDensity, type PseudoSampleOptions, readSize } from "./periodic-curve.ts";
import { type ClusterTree, clusterTree, type Linkage, readLinkage } from "./tree.ts";

/** Items in a list, or by name. */
export type NamedItems<Item> = readonly Item[] | Readonly<Record<string, Item>>;

export interface ClusteringOptions extends CutOptions, MissingOptions, JobOptions {
  /** Default `squared-l2`, or `l2` under Ward's linkage, which squares it again. */
  readonly distance?: LawDistance;
  /** Default `complete`. */
  readonly linkage?: Linkage;
  /**
   * How each mixture is fitted. Defaults: 1 to 5 components by BIC, 3 starts screened after 30
   * iterations, and a tolerance of 1e-6.
   */
  readonly mixture?: Omit<VonMisesMixtureOptions, "weights" | "missing" | "onProgress" | "signal">;
}

export interface CurveClusteringOptions extends ClusteringOptions, PseudoSampleOptions {}

export interface CircularClustering extends Result<"circular-clustering">, TreeCut {
  readonly names: readonly string[];
  /** The mixture that stands for each item. */
  readonly fits: readonly VonMisesMixtureFit[];
  readonly distance: LawDistance;
  readonly distances: Matrix;
  readonly tree: ClusterTree;
  readonly frame: Frame;
  /** Rows dropped for a missing value, over all items. */
  readonly missing: number;
}

const CLUSTERING_OPTIONS = [
  ...JOB_OPTIONS,
  "missing",
  "distance",
  "linkage",
  "clusters",
  "index",
  "mixture",
] as const;

/** Distances need the fitted density, which settles long before the parameters of EM do. */
const MIXTURE_DEFAULTS = { criterion: "bic", starts: 3, screening: 30, tolerance: 1e-6 } as const;
const FIT_WARNINGS_SHOWN = 3;
/** A squared distance or a divergence under this is rounding, in which a silhouette would see clusters. */
const ROUNDING = 1e-12;

type Fitter<Item> = (item: Item, options: VonMisesMixtureOptions) => VonMisesMixtureFit;

function cluster<Item>(
  noun: string,
  items: NamedItems<Item>,
  fit: Fitter<Item>,
  options: ClusteringOptions,
): CircularClustering {
  const entries = Object.entries<Item>(items ?? {});
  if (entries.length < 2)
    rejectArgument(`${noun}s`, `two or more ${noun}s, in an array or by name`, items);
  const names = entries.map(([name]) => name);
  const labelOf = (i: number) => `${noun} ${Array.isArray(items) ? i : quote(names[i])}`;
  const linkage = readLinkage(options);
  const distance = readDistance({
    distance: options.distance ?? (linkage === "ward" ? "l2" : undefined),
  });
  const chooseCut = cutChooser(entries.length, options);
  const { signal, missing, mixture = {} } = options;
  if (typeof mixture !== "object" || "weights" in (mixture ?? {})) {
    rejectArgument("mixture", "options of fitVonMisesMixture other than weights", mixture);
  }

  const fits = entries.map(([, item], i) => {
    const fitted = forItem(labelOf(i), () =>
      fit(item, { ...MIXTURE_DEFAULTS, ...mixture, missing, signal }),
    );
    reportProgress(options, i + 1, entries.length);
    return fitted;
  });
  const { frame } = fits[0];
  const stranger = fits.findIndex((one) => JSON.stringify(one.frame) !== JSON.stringify(frame));
  if (stranger >= 0) {
    throw new GyrestatError(
      "invalid-argument",
      `The frame of ${labelOf(stranger)} differs from that of ${labelOf(0)}. Bring them into one with anglesIn.`,
    );
  }

  const distances = distanceMatrix(
    fits.map((one) => one.distribution),
    { distance, signal },
  );
  const least = distance === "l2" ? Math.sqrt(ROUNDING) : ROUNDING;
  distances.values.set(distances.values.map((value) => (value < least ? 0 : value)));
  const tree = clusterTree(distances, { linkage, names });
  const { warnings, ...cut } = chooseCut(tree, distances);
  const ofFits = fits.flatMap((one, i) =>
    one.warnings.map((warning) => `In ${labelOf(i)}: ${warning}`),
  );
  warnings.push(...ofFits.slice(0, FIT_WARNINGS_SHOWN));
  if (ofFits.length > FIT_WARNINGS_SHOWN) {
    warnings.push(`The fits have ${ofFits.length} warnings in all. Each lists its own.`);
  }
  return asResult({
    kind: "circular-clustering",
    ...cut,
    names,
    fits,
    distance,
    distances,
    tree,
    frame,
    missing: fits.reduce((total, one) => total + one.missing, 0),
    warnings,
  });
}

/**
 * Groups samples of angles by their distributions. It fits a von Mises mixture to each, builds a tree
 * on the distances between the mixtures, and cuts it where the clusters are most distinct. Jin (2020),
 * section 3.1. One fit for each sample, and then O(samples²).
 *
 * @example
 * const { clusters, labels, tree } = clusterSamples({ january, april, july, october });
 */
export function clusterSamples(
  samples: NamedItems<AngleInput>,
  options: ClusteringOptions = {},
): CircularClustering {
  checkOptions(options, CLUSTERING_OPTIONS);
  return cluster("sample", samples, fitVonMisesMixture, options);
}

/**
 * Groups periodic curves by shape, whatever their scale, as {@link clusterSamples} groups samples. Jin
 * (2020), section 3.5. A curve is fitted as its angles, weighted by `size` times their masses; this is
 * its pseudo-sample without the rounding. So `size` sets the penalty of BIC: a larger one follows the
 * curves with more components. By default no component may have a spread under half a step of the grid.
 *
 * @example
 * clusterCurves(dailyLoads, { angles: angles(hours, { unit: "hours" }), distance: "symmetric-kl" });
 */
export function clusterCurves(
  curves: NamedItems<NumericInput>,
  options: CurveClusteringOptions = {},
): CircularClustering {
  checkOptions(options, [...CLUSTERING_OPTIONS, "angles", "size"]);
  const size = readSize(options);
  const fitCurve: Fitter<NumericInput> = (curve, mixture) => {
    const density = curveDensity(curve, { angles: options.angles, missing: options.missing });
    const halfStep = TWO_PI / density.angles.length / 2;
    const fit = fitVonMisesMixture(angles(density.angles, density.frame), {
      ...mixture,
      maxKappa: mixture.maxKappa ?? 1 / halfStep ** 2,
      weights: density.masses.map((mass) => size * mass),
    });
    return Object.assign(fit, {
      missing: density.missing,
      warnings: [...density.warnings, ...fit.warnings],
    });
  };
  return cluster("curve", curves, fitCurve, options);
}
