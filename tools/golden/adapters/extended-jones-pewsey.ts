import {
  angles,
  besselJ,
  type GroupedAngles,
  groupedAngles,
  legendreP,
  TWO_PI,
  wrap,
  wrapSigned,
} from "@gyrestat/core";
import { loadDataset } from "@gyrestat/datasets";
import {
  asymmetricExtendedJonesPewsey,
  pearsonTest,
  type CircularFit,
  distributionShape,
  estimateAsymmetricCardioid,
  type ExtendedJonesPewseyParameters as Parameters,
  fitAsymmetricExtendedJonesPewsey,
  type FitOptions,
  fitSymmetricExtendedJonesPewsey,
  jonesPewsey,
  likelihoodRatioTest,
  profileLikelihood,
  symmetricExtendedJonesPewsey,
} from "@gyrestat/distributions";
import { meanDirection, symmetryTest, trigonometricMoment } from "@gyrestat/inference";
import {
  type Adapter,
  anglesOf,
  type DataInput,
  type GoldenCase,
  mapValues,
  onDemand,
} from "../case.ts";
import { Reshaped } from "../compare.ts";

type Year = { readonly data: string; readonly column: string; readonly year: number };
type Fitter = typeof fitSymmetricExtendedJonesPewsey;
type Estimates = { readonly muKappaPsiNu: number[] };

function countsOf({ data, column, year }: Year): GroupedAngles {
  const all = loadDataset(data);
  const years = all.column("year");
  const rows = (name: string) => all.column(name).filter((_, row) => years[row] === year);
  return groupedAngles(rows(column), { breaks: [rows("lower")[0], ...rows("upper")] });
}

/** The cases measure angles, and their distribution functions, from -π. */
const evaluating =
  (family: typeof symmetricExtendedJonesPewsey) =>
  ({ input, settings }: GoldenCase<Record<"theta" | "p", number[]>, Parameters>) => {
    const { kappa, psi } = settings;
    const law = family(settings);
    const [mode] = law.modes();
    const { cos, sin } = law.moments(2);
    const logTop = psi === 0 ? kappa : Math.log1p(Math.tanh(kappa * psi)) / psi;
    return {
      logNormaliser: logTop - law.logPdf(mode),
      pdf: input.theta.map((theta) => law.pdf(theta)),
      cdf: input.theta.map((theta) => law.probability(-Math.PI, theta)),
      quantile: input.p.map((p) => wrapSigned(law.quantile(wrap(p + law.cdf(Math.PI), 1)))),
      mode: settings.mu + wrapSigned(mode - settings.mu),
      moments: [1, 2].map((k) => [cos[k], sin[k]]),
      ...distributionShape(law),
    };
  };

/** The tolerance calls the four estimates `parameters`. */
function reshaped(fit: CircularFit<Parameters>, { muKappaPsiNu, ...rest }: Estimates, more = {}) {
  const { mu, kappa, psi, nu } = fit.parameters;
  return new Reshaped(
    {
      parameters: [wrapSigned(mu), kappa, psi, nu],
      logLik: fit.logLikelihood,
      aic: fit.aic,
      ...more,
    },
    { parameters: muKappaPsiNu, ...rest },
  );
}

const fittingCounts =
  (fitter: Fitter) =>
  ({
    input,
    settings,
    value,
  }: GoldenCase<Year, { fixed: Partial<Parameters>; nuRange: [number, number] }, Estimates>) => {
    const fit = fitter(countsOf(input), {
      fixed: settings.fixed,
      bounds: { nu: settings.nuRange },
    });
    const { statistic, pValue } = pearsonTest(fit);
    return reshaped(fit, value, { chiSquare: statistic, p: pValue });
  };

const fittingAngles =
  (fitter: Fitter) =>
  ({
    input,
    settings,
    value,
  }: GoldenCase<DataInput, { box: FitOptions<Parameters>["bounds"] }, Estimates>) =>
    reshaped(fitter(anglesOf(input), { bounds: settings.box }), value);

function profileIntervals(fit: CircularFit<Parameters>) {
  return mapValues({ ...fit.parameters }, (_, parameter) => () => {
    const { lower, upper } = profileLikelihood(fit, { parameter });
    return parameter === "mu" ? [lower, upper].map(wrapSigned) : [lower, upper];
  });
}

export const JONES_PEWSEY_ADAPTERS: Record<string, Adapter> = {
  "Jones-Pewsey normaliser: ln P_{1/psi}(cosh(kappa psi)), Legendre function of the first kind": ({
    input,
  }: GoldenCase<{ kappaPsi: number[][] }>) =>
    input.kappaPsi.map(
      ([kappa, psi]) => kappa - Math.log(TWO_PI) - jonesPewsey({ mu: 0, kappa, psi }).logPdf(0),
    ),

  "Legendre P_nu(z), z>1": ({ input }: GoldenCase<{ nuZ: number[][] }>) =>
    input.nuZ.map(([nu, z]) => legendreP(nu, z)),

  "SEJP, equation (12): log normaliser, pdf, cdf, quantile, mode, moments": evaluating(
    symmetricExtendedJonesPewsey,
  ),
  "AEJP, equation (16): log normaliser, pdf, cdf, quantile, mode, moments": evaluating(
    asymmetricExtendedJonesPewsey,
  ),
  "SEJP, equation (12): grouped maximum likelihood": fittingCounts(fitSymmetricExtendedJonesPewsey),
  "AEJP, equation (16): grouped maximum likelihood": fittingCounts(
    fitAsymmetricExtendedJonesPewsey,
  ),
  "SEJP, equation (12): maximum likelihood, ungrouped": fittingAngles(
    fitSymmetricExtendedJonesPewsey,
  ),
  "AEJP, equation (16): maximum likelihood, ungrouped": fittingAngles(
    fitAsymmetricExtendedJonesPewsey,
  ),

  "SEJP: 95% profile intervals, and the profile log-likelihood of nu": ({
    input,
    settings,
  }: GoldenCase<Year, { nu: number[] }>) => {
    const fit = fitSymmetricExtendedJonesPewsey(countsOf(input));
    return onDemand({
      ...profileIntervals(fit),
      profileNu: () => profileLikelihood(fit, { parameter: "nu", at: settings.nu }).logLikelihood,
    });
  },

  "AEJP: 95% profile intervals, observed-information standard errors, likelihood-ratio p against psi=1":
    ({ input }: GoldenCase<Year>) => {
      const counts = countsOf(input);
      const fit = fitAsymmetricExtendedJonesPewsey(counts);
      return onDemand({
        ...profileIntervals(fit),
        se: () => Object.values(fit.standardErrors ?? {}),
        lrtP: () =>
          likelihoodRatioTest(fitAsymmetricExtendedJonesPewsey(counts, { fixed: { psi: 1 } }), fit)
            .pValue,
      });
    },

  "Pewsey symmetry test and AEC moment estimates, cases at class midpoints": ({
    input,
  }: GoldenCase<Year>) => {
    // These values use the last limit as printed, which is just over 2π.
    const all = loadDataset(input.data);
    const [years, lower, upper] = ["year", "lower", "upper"].map((name) => all.column(name));
    const midpoints = angles(lower.map((from, row) => (from + upper[row]) / 2));
    const options = {
      weights: all
        .column(input.column)
        .map((count, row) => (years[row] === input.year ? count : 0)),
    };
    const [R1, R2] = [1, 2].map((order) =>
      Math.hypot(...Object.values(trigonometricMoment(midpoints, { ...options, order }))),
    );
    const { statistic, pValue } = symmetryTest(midpoints, options);
    const { mu, k, nu } = estimateAsymmetricCardioid(midpoints, options).parameters;
    return {
      mean: meanDirection(midpoints, options),
      R1,
      R2,
      z: statistic,
      p: pValue,
      mu: wrapSigned(mu),
      k,
      nu,
    };
  },

  "Bessel J_p(z) and the moment ratio 2 J_2(z)/(z J_1'(z))": ({
    input,
  }: GoldenCase<Record<"p" | "z", number[]>>) => ({
    J: input.p.map((order) => input.z.map((z) => besselJ(order, z))),
    ratio: input.z.map((z) => (4 * besselJ(2, z)) / (z * (besselJ(0, z) - besselJ(2, z)))),
  }),

  "number of modes, counted on a grid of 200000 points": ({
    input,
    settings,
  }: GoldenCase<{ nu: number[] }, Pick<Parameters, "kappa" | "psi">>) =>
    mapValues(
      { symmetric: symmetricExtendedJonesPewsey, asymmetric: asymmetricExtendedJonesPewsey },
      (family) => input.nu.map((nu) => family({ mu: 0, ...settings, nu }).modes().length),
    ),
};
