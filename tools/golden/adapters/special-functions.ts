import {
  besselRatio,
  besselRatioComplement,
  besselRatios,
  inverseBesselRatio,
  logBesselI,
  scaledBesselI,
} from "@gyrestat/core";
import type { Adapter, GoldenCase } from "../case.ts";

type Case = GoldenCase<Record<"nu" | "kappa" | "r" | "p", number[]>>;

export const SPECIAL_FUNCTION_ADAPTERS: Record<string, Adapter> = {
  "modified Bessel I: scaled = exp(-kappa) I_nu(kappa), log = ln I_nu(kappa); one row per order": ({
    input,
  }: Case) => {
    const table = (f: typeof logBesselI) =>
      input.nu.map((order) => input.kappa.map((x) => f(order, x)));
    return { scaled: table(scaledBesselI), log: table(logBesselI) };
  },
  "A1(kappa)=I1/I0, its complement 1-A1, and the exact inverse of A1 at r": ({ input }: Case) => ({
    A1: input.kappa.map(besselRatio),
    complement: input.kappa.map(besselRatioComplement),
    inverse: input.r.map((r) => inverseBesselRatio(r)),
  }),
  "ratio I_p(kappa)/I_0(kappa); one row per order": ({ input }: Case) =>
    input.p.map((order) => input.kappa.map((kappa) => besselRatios(kappa, order)[order])),
};
