import type {
  CompleteRelativeDensity,
  CompleteRelativeDistribution,
  LevelSetRoc,
  RelativeBand,
  RelativeDecomposition,
  RelativeLaw,
  RocCurve,
} from "@gyrestat/nonparametrics";
import type { Digests } from "./digest.ts";

/** A curve is tabulated at the points of its grid that are nearest to these. */
const SHOWN_AT = [0.05, 0.25, 0.5, 0.75, 0.95];

function tabulate(t: Float64Array, columns: Readonly<Record<string, Float64Array | undefined>>) {
  const nearest = (wanted: number) =>
    t.reduce((best, at, i) => (Math.abs(at - wanted) < Math.abs(t[best] - wanted) ? i : best), 0);
  const present = Object.entries({ t, ...columns }).filter(([, column]) => column);
  return [...new Set(SHOWN_AT.map(nearest))].map((i) =>
    Object.fromEntries(present.map(([name, column]) => [name, column?.[i]])),
  );
}

const limitsOf = (band?: RelativeBand) => ({ lower: band?.lower, upper: band?.upper });

const pairOf = ({ bandwidths }: Pick<RocCurve, "bandwidths">) =>
  bandwidths?.map(({ value }) => value);

export const RELATIVE_DIGESTS: Digests = {
  "relative-density": ({ t, density, band, ...fit }: CompleteRelativeDensity) => ({
    ...fit,
    grades: fit.bandwidth.grades,
    referenceBandwidth: fit.bandwidth.referenceBandwidth,
    level: band?.level,
    estimates: tabulate(t, { density, ...limitsOf(band) }),
  }),
  "relative-distribution": ({ t, probability, band, ...fit }: CompleteRelativeDistribution) => ({
    ...fit,
    bandwidths: pairOf(fit),
    level: band?.level,
    estimates: tabulate(t, { probability, ...limitsOf(band) }),
  }),
  "relative-law": ({ reference, comparison, t, density, probability }: RelativeLaw) => ({
    referenceLaw: { family: reference.family, ...reference.parameters },
    comparisonLaw: { family: comparison.family, ...comparison.parameters },
    values: tabulate(t, { density, probability }),
  }),
  "relative-decomposition": (whole: RelativeDecomposition) => {
    const { overall, location, scale, shape, ...facts } = whole;
    return {
      ...facts,
      curves: Object.entries({ overall, location, ...(scale && { scale }), shape }).map(
        ([part, { bandwidth, density }]) => ({
          part,
          h: bandwidth.value,
          lowest: Math.min(...density),
          highest: Math.max(...density),
        }),
      ),
    };
  },
  "roc-curve": (roc: RocCurve) => ({
    method: roc.method,
    controls: roc.referenceSize,
    cases: roc.comparisonSize,
    missing: roc.missing,
    area: roc.area,
    standardError: roc.standardError,
    interval: roc.interval,
    best: roc.best,
    bandwidths: pairOf(roc),
  }),
  "level-set-roc": ({ area, rule, regions }: LevelSetRoc) => ({ area, ...rule, regions }),
};
