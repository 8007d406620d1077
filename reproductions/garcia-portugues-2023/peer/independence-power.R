# The rejection rates at 5% behind the claims on Exercise 6.20, from R's stats and energy.
set.seed(1)
designs <- list(
  independent = function(x, noise) noise,
  monotone = function(x, noise) exp(2 * (0.3 * x + noise)),
  linear = function(x, noise) 0.3 * x + noise,
  folded = function(x, noise) abs(x) + noise
)
rates <- sapply(designs, function(design) rowMeans(replicate(4000, {
  x <- rnorm(60)
  y <- design(x, rnorm(60))
  c(
    spearman = cor.test(x, y, method = "spearman")$p.value,
    distance = energy::dcov.test(x, y, R = 199)$p.value
  ) <= 0.05
})))
print(t(rates))
