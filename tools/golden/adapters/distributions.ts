import {
  cardioid,
  type CircularDistribution,
  fitCardioid,
  fitJonesPewsey,
  fitVonMises,
  fitVonMisesMixture,
  fitWrappedCauchy,
  fitWrappedNormal,
  jonesPewsey,
  vonMises,
  wrappedCauchy,
  wrappedNormal,
  wrappedSkewNormal,
} from "@gyrestat/distributions";
import { MODELS } from "@gyrestat/oliveira-2013";
import {
  type Adapter,
  anglesOf,
  type DataInput,
  type GoldenCase,
  mapValues,
  onDemand,
} from "../case.ts";
import { Reshaped } from "../compare.ts";

const COLLAPSED_ABOVE = 700;

type Points = Record<"theta" | "p", number[]>;
type FitCase = GoldenCase<DataInput>;

const evaluating =
  <Parameters>(family: (parameters: Parameters) => CircularDistribution) =>
  ({ input, settings }: GoldenCase<Points, Parameters>) => {
    const law = family(settings);
    return {
      pdf: input.theta.map((theta) => law.pdf(theta)),
      logPdf: input.theta.map((theta) => law.logPdf(theta)),
      cdf: input.theta.map((theta) => law.cdf(theta)),
      quantile: input.p.map((p) => law.quantile(p)),
    };
  };

const estimates = <P>({ parameters, logLikelihood }: { parameters: P; logLikelihood: number }) => ({
  ...parameters,
  logLik: logLikelihood,
});

function singleFamilies({ input }: FitCase) {
  const sample = anglesOf(input);
  const fit = fitVonMises(sample);
  return onDemand({
    vonMises: () => ({
      ...estimates(fit),
      seMu: fit.standardErrors?.mu,
      seKappa: fit.standardErrors?.kappa,
    }),
    cardioid: () => estimates(fitCardioid(sample)),
    jonesPewsey: () => estimates(fitJonesPewsey(sample)),
  });
}

export const DISTRIBUTION_ADAPTERS: Record<string, Adapter> = {
  "vonMises: pdf, logPdf, cdf, quantile": evaluating(vonMises),
  "wrappedCauchy: pdf, logPdf, cdf, quantile": evaluating(wrappedCauchy),
  "wrappedNormal: pdf, logPdf, cdf, quantile": evaluating(wrappedNormal),
  "cardioid: pdf, logPdf, cdf, quantile": evaluating(cardioid),
  "jonesPewsey: pdf, logPdf, cdf, quantile": evaluating(jonesPewsey),

  "density of the simulation models M1..M20 (M12 with kappa 4,4,4; M15 with skewness 1)": ({
    input,
  }: GoldenCase<Points>) => mapValues(MODELS, (law) => input.theta.map((theta) => law.pdf(theta))),

  "density of the wrapped skew-normal": ({
    input,
    settings,
  }: GoldenCase<Points, Record<"location" | "scale" | "skewness", number>>) => {
    const law = wrappedSkewNormal({
      xi: settings.location,
      eta: settings.scale,
      lambda: settings.skewness,
    });
    return input.theta.map((theta) => law.pdf(theta));
  },

  "maximum likelihood: von Mises (exact inverse of A1), cardioid": singleFamilies,
  "maximum likelihood: von Mises (exact inverse of A1), cardioid, Jones-Pewsey (interior maximum)":
    singleFamilies,

  "maximum likelihood: wrapped Cauchy and wrapped normal": ({ input }: FitCase) => {
    const normal = estimates(fitWrappedNormal(anglesOf(input)));
    return {
      wrappedCauchy: estimates(fitWrappedCauchy(anglesOf(input))),
      wrappedNormal: { ...normal, sd: Math.sqrt(-2 * Math.log(normal.rho)) },
    };
  },

  "wrapped Cauchy maximum likelihood": ({ input }: FitCase) =>
    estimates(fitWrappedCauchy(anglesOf(input))),

  "von Mises mixture by EM run to convergence, components sorted by mu; logLik in radians": ({
    input,
    settings,
  }: GoldenCase<DataInput, { M: number; reltol: number }>) => {
    const fit = fitVonMisesMixture(anglesOf(input), {
      components: settings.M,
      tolerance: settings.reltol,
    });
    const each = (name: "mu" | "kappa" | "weight") =>
      fit.components.map((component) => component[name]);
    return {
      mu: each("mu"),
      kappa: each("kappa"),
      weight: each("weight"),
      logLik: fit.logLikelihood,
      aic: fit.aic,
    };
  },

  "AIC of von Mises mixtures M = 2..5 with the default stopping rule": ({
    input,
    settings,
    value,
  }: GoldenCase<
    DataInput,
    { maxIterations: number; reltol: number },
    { M: number; aic: number; maxKappa: number }[]
  >) => {
    const { candidates } = fitVonMisesMixture(anglesOf(input), {
      components: [2, 3, 4, 5],
      maxIterations: settings.maxIterations,
      tolerance: settings.reltol,
    });
    // The reference's largest κ has no tolerance: it only says which fits must be rejected.
    const entry = (M: number, aic: number, collapsed: boolean) => ({
      M,
      aic: collapsed ? null : aic,
    });
    return new Reshaped(
      candidates.map(({ components, aic, collapsed }) => entry(components, aic, collapsed)),
      value.map(({ M, aic, maxKappa }) => entry(M, aic, maxKappa > COLLAPSED_ABOVE)),
    );
  },
};
