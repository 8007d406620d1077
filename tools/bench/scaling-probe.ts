// Runs in a process of its own, so that the peak memory is that of one sample size alone.
import { circularDensity } from "@gyrestat/nonparametrics";
import { MODELS } from "@gyrestat/oliveira-2013";
import { fastest } from "./measure.ts";

const fit = (sample: Float64Array) => circularDensity(sample, { bandwidth: "least-squares-cv" });

const idle = process.memoryUsage.rss();
const sample = MODELS.M11.sample(Number(process.argv[2]), { seed: 1 });
fit(sample);
const memory = (1024 * process.resourceUsage().maxRSS - idle) / sample.byteLength;
console.log(JSON.stringify({ seconds: fastest(() => fit(sample)).seconds, memory }));
