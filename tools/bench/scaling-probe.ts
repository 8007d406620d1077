// Runs in a process of its own, so that the peak memory is that of one sample size alone.
import { circularDensity } from "@gyrestat/nonparametrics";
import { MODELS } from "@gyrestat/oliveira-2013";
import { fastest } from "./measure.ts";

const fit = (sample: Float64Array) => circularDensity(sample, { bandwidth: "least-squares-cv" });

const idle = process.memoryUsage.rss();
const [n, repeats] = process.argv.slice(2).map(Number);
const sample = MODELS.M11.sample(n, { seed: 1 });
fit(sample);
const memory = (1024 * process.resourceUsage().maxRSS - idle) / sample.byteLength;
const { seconds } = fastest(() => Array.from({ length: repeats }, () => fit(sample).n));
console.log(JSON.stringify({ seconds: seconds / repeats, memory }));
