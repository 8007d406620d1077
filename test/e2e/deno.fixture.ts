import { bimodalityTest } from "@gyrestat/bayesian";
import { angles } from "@gyrestat/core";
import { fitJonesPewsey, vonMises } from "@gyrestat/distributions";
import { meanDirection, vonMisesFitTest } from "@gyrestat/inference";
import { circSizerDensity, circularDensity, circularRegression } from "@gyrestat/nonparametrics";

const sample = angles(vonMises({ mu: 1, kappa: 3 }).sample(200, { seed: 1 }));
const y = sample.radians.map((theta, i) => Math.sin(theta) + Math.sin(i * i));

export const numbers = [
  meanDirection(sample),
  fitJonesPewsey(sample).logLikelihood,
  vonMisesFitTest(sample).pValue,
  bimodalityTest(y, { draws: 200 }).priorBimodal,
  circularDensity(sample).bandwidth.value,
  circularRegression(sample, y, { method: "spline", bandwidth: 0.1 }).predict([1])[0],
  circSizerDensity(sample, { replicates: 50 }).rings[3].lower[40],
];

if ("Deno" in globalThis) {
  console.log(JSON.stringify({ numbers, core: import.meta.resolve("@gyrestat/core") }));
}
