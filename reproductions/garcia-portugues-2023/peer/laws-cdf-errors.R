# Exact mean squared errors for figure 1.4, with n = 25 and rate 1.
n <- 25
empirical <- function(x, shape) pgamma(x, shape) * pgamma(x, shape, lower.tail = FALSE) / n

# The fitted rate is n / S with S gamma, and E exp(-t / S) = 2 t^(a/2) K_a(2 sqrt(t)) / Gamma(a).
exponential <- function(x, shape) {
  a <- n * shape
  transform <- function(t) 2 * exp(a / 2 * log(t) + log(besselK(2 * sqrt(t), a)) - lgamma(a))
  tail <- pgamma(x, shape, lower.tail = FALSE)
  transform(2 * n * x) - 2 * tail * transform(n * x) + tail^2
}

for (shape in c(1, 1.5, 3)) for (x in c(0.5, 1, 2)) {
  cat(sprintf("%g %g %.7g %.7g\n", shape, x, empirical(x, shape), exponential(x, shape)))
}
