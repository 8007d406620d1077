export { distanceProducts } from "./distance-products";
export { kernelMoments } from "./kernel-moments";
