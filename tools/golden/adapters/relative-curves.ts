import { loadDataset } from "@gyrestat/datasets";
import { normal, type NormalParameters } from "@gyrestat/distributions";
import { logGamma } from "@gyrestat/core/internal";
import {
  type RelativeBandwidthOptions,
  relativeDensity,
  relativeDensityBandwidth,
  relativeDensityMise,
  relativeDensityTest,
  relativeDistribution,
  relativeLaw,
  relativeSummary,
  rocBandwidthConstant,
} from "@gyrestat/nonparametrics";
import type { Adapter, GoldenCase } from "../case.ts";

interface MarkerInput {
  readonly data: string;
  readonly column: string;
}

/** The last measurement of each control, and of each case. */
export function lastMeasurements({ data, column }: MarkerInput): [Float64Array, Float64Array] {
  const table = loadDataset(data);
  const [id, status, marker] = ["id", "d", column].map((name) => table.column(name));
  const group = (d: number) => marker.filter((_, i) => status[i] === d && id[i + 1] !== id[i]);
  return [group(0), group(1)];
}

/** The conventions of the thesis, which are not our defaults. */
const ties = "upper";
const AS_PRINTED = { ties, functionalBoundary: "none", computation: "exact" } as const;

function selection(input: MarkerInput, options: RelativeBandwidthOptions) {
  const found = relativeDensityBandwidth(...lastMeasurements(input), { ...AS_PRINTED, ...options });
  const { pilots = {}, roots, referenceBandwidth, value } = found;
  const byOrder = (name: string) =>
    Object.fromEntries([0, 2, 4, 6, 8].map((order) => [order, pilots[`${name}${order}`]]));
  return {
    ...pilots,
    h: value,
    h0: referenceBandwidth,
    roots,
    PsiPR: byOrder("referencePsi"),
    gPR: byOrder("g"),
    Psi: byOrder("psi"),
  };
}

const selecting =
  (options: RelativeBandwidthOptions) =>
  ({ input }: GoldenCase<MarkerInput>) =>
    selection(input, options);

const numbersIn = (text: string) => (text.match(/-?[\d.]+/g) ?? []).map(Number);

type Normals = Readonly<Record<"f0" | "f1", string>>;

/** Reads laws written as "N(0, sd 1)". */
const normalsOf = ({ f0, f1 }: Normals): NormalParameters[] =>
  [f0, f1].map(numbersIn).map(([mu, sigma]) => ({ mu, sigma }));

interface CurveSettings {
  readonly t: number[];
  readonly h: number;
  readonly h0: number;
  readonly h1: number;
  readonly alpha: number;
}

export const RELATIVE_CURVES_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "relative density (1.32) and (2.1), relative cdf (1.33)"({
    input,
    settings: { t, h, h0 },
  }: GoldenCase<MarkerInput, CurveSettings>) {
    const samples = lastMeasurements(input);
    const common = { bandwidth: h, ties } as const;
    return {
      r_1_32: relativeDensity(...samples, { ...common, grades: "empirical" }).pdf(t),
      r_2_1: relativeDensity(...samples, { ...common, referenceBandwidth: h0 }).pdf(t),
      R_1_33: relativeDistribution(...samples, {
        ...common,
        method: "kernel",
        boundary: "none",
      }).cdf(t),
    };
  },
  "h_SJ2 with intermediates": selecting({ grades: "smooth" }),
  "h_SJ1 with intermediates": selecting({ grades: "empirical" }),
  b_3c: selecting({ method: "cwik-mielniczuk" }),
  "h_CE and its pilot g": selecting({ method: "exact-bootstrap" }),
  "exact MISE, Theorem 2.4.1"({
    input: { r, n0, n1 },
    settings,
  }: GoldenCase<{ r: string; n0: number; n1: number }, { h: number[] }>) {
    const [a, b] = numbersIn(r);
    const height = Math.exp(logGamma(a + b) - logGamma(a) - logGamma(b));
    const mise = relativeDensityMise((t) => height * t ** (a - 1) * (1 - t) ** (b - 1), {
      referenceSize: n0,
      comparisonSize: n1,
    });
    return settings.h.map((h) => mise.exact(h));
  },
  "Bonferroni intervals for r (line 4395, corrected)"({
    input,
    settings: { t, h, h0, h1, alpha },
  }: GoldenCase<MarkerInput, CurveSettings>) {
    const { intervals } = relativeDensityTest(...lastMeasurements(input), {
      at: t,
      bandwidth: h,
      referenceBandwidth: h0,
      curvatureBandwidth: h1,
      level: 1 - alpha,
      interval: "wald",
      ties,
    });
    return {
      lower: intervals.map(({ lower }) => lower),
      upper: intervals.map(({ upper }) => upper),
    };
  },
  "Hall-Hyndman constant c(f0,f1), line 1311"({ input }: GoldenCase<Normals>) {
    const [own, other] = normalsOf(input);
    return rocBandwidthConstant(own, other);
  },
  "overlap PSR (Figure 1.7)"({ input }: GoldenCase<Normals>) {
    const [reference, comparison] = normalsOf(input).map((parameters) => normal(parameters));
    return relativeSummary(relativeLaw(reference, comparison)).overlap;
  },
};
