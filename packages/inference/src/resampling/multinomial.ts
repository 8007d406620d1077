export { multinomialSampler } from "@gyrestat/core/internal";
