export const noise = {
  module: import.meta.url,
  name: "noise",
  batchSize: 4,
  prepare:
    ({ scale, failAt }) =>
    (random, replicate) => {
      if (replicate === failAt) throw new Error("no luck");
      return { replicate, draws: Float64Array.of(random.normal() / scale, random.uniform()) };
    },
};
