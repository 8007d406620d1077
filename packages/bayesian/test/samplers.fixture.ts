/** A stationary standard normal chain with autocorrelation `rho` at lag 1. */
export const autoregression = (rho, offset = () => 0) => ({
  variables: { x: {} },
  start({ random, index }) {
    let x = random.normal();
    return {
      step: () => (x = rho * x + Math.sqrt(1 - rho * rho) * random.normal()),
      current: () => ({ x: x + offset(index) }),
    };
  },
});
