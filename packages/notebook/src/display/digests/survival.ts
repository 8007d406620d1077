import { linearSpace } from "@gyrestat/core";
import type {
  CensoredEstimate,
  DensityBand,
  NelsonAalen,
  ProductLimit,
  RelativeHazard,
  SequentialBand,
  SurvivalFacts,
} from "@gyrestat/nonparametrics";
import type { Digests } from "./digest.ts";

const ROWS_SHOWN = 10;

/** Rows spread evenly over columns of one length, with the first and the last. */
function spread(columns: Readonly<Record<string, Float64Array>>, most = ROWS_SHOWN) {
  const [{ length }] = Object.values(columns);
  return Array.from(linearSpace(0, length - 1, Math.min(most, length)), (row) =>
    Object.fromEntries(
      Object.entries(columns).map(([name, column]) => [name, column[Math.round(row)]]),
    ),
  );
}

const facts = ({ n, events, missing, excluded, start }: SurvivalFacts) => ({
  n,
  events,
  censored: n - events,
  missing,
  excluded: excluded || undefined,
  start,
});

function steps({ level, followUp, curve: { times, ...columns } }: ProductLimit | NelsonAalen) {
  const caption = times.length > ROWS_SHOWN ? "someEventTimes" : "eventTimes";
  return { followUp, level, [caption]: spread({ time: times, ...columns }) };
}

function smooth(fit: CensoredEstimate & Partial<Pick<DensityBand, "band" | "halfWidth">>) {
  const { mass, kernel, bandwidth, bounds, computation, band, halfWidth } = fit;
  return {
    ...facts(fit),
    ...{ mass, kernel, bandwidth, bounds, computation },
    band: band && `${band.simultaneous ? "simultaneous" : "pointwise"}, at level ${band.level}`,
    halfWidth,
  };
}

export const SURVIVAL_DIGESTS: Digests = {
  "survival-sample": facts,
  "product-limit": (fit: ProductLimit) => ({
    ...facts(fit),
    ties: fit.ties,
    mass: fit.mass,
    median: fit.median ?? "not reached",
    ...steps(fit),
  }),
  "nelson-aalen": (fit: NelsonAalen) => ({ ...facts(fit), ...steps(fit) }),
  "censored-density": smooth,
  "censored-cdf": smooth,
  "sequential-band": ({ stopped, size, precision, fit }: SequentialBand) => ({
    stopped,
    size,
    precision,
    ...smooth(fit),
  }),
  "relative-hazard": ({ t, hazard, ...fit }: RelativeHazard) => ({
    ...fit,
    estimates: spread({ t, hazard }, 5),
  }),
};
