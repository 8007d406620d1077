# The selectors of chapter 2 in plain R, straight from their definitions and sharing no code with
# gyrestat. Other scripts source this file. Data must not be negative.

uniform_cdf <- function(x, sample, h) rowMeans(pmin(pmax((outer(x, sample, "-") / h + 1) / 2, 0), 1))
positive_cdf <- function(x, sample, h) uniform_cdf(x, sample, h) - uniform_cdf(-x, sample, h)
unit_cdf <- function(x, sample, h) positive_cdf(x, sample, h) + 1 - uniform_cdf(2 - x, sample, h)

# The integral of the squared derivative of a gamma density fitted by moments.
gamma_roughness <- function(x, order) {
  shape <- max(order + 1, mean(x)^2 / var(x))
  rate <- shape / mean(x)
  derivative <- function(u) Reduce(`+`, lapply(0:order, function(k)
    choose(order, k) * (-1)^k * dgamma(u, shape - order + k, rate))) * rate^order
  integrate(function(u) derivative(u)^2, 0, qgamma(1 - 1e-12, shape, rate), rel.tol = 1e-9)$value
}
reference_bandwidth <- function(x0) (3 / (length(x0) * gamma_roughness(x0, 1)))^(1 / 3)
smooth_grades <- function(x0, x1) positive_cdf(x1, x0, reference_bandwidth(x0))
rank_grades <- function(x0, x1) ecdf(x0)(x1)

# Psi of an even order for the Bernstein reference, equations 2.33 and 2.34.
bernstein_psi <- function(z, N = 14) {
  size <- mean(z) * (1 - mean(z)) / var(z) - 1
  p <- max(2, mean(z) * size)
  q <- max(2, (1 - mean(z)) * size)
  slope <- function(u) (p + q - 1) * (dbeta(u, p - 1, q) - dbeta(u, p, q - 1))
  g <- (3 / (length(z) * integrate(function(u) slope(u)^2, 0, 1, rel.tol = 1e-9)$value))^(1 / 3)
  masses <- diff(unit_cdf(0:N / N, z, g))
  function(order) {
    m <- order / 2
    weights <- prod(N:(N - m)) * if (m == 0) masses else diff(masses, differences = m)
    basis <- function(u) outer(u, 0:(N - 1 - m), function(u, k) dbinom(k, N - 1 - m, u))
    (-1)^m * integrate(function(u) drop(basis(u) %*% weights)^2, 0, 1, rel.tol = 1e-8)$value
  }
}

# A derivative of the beta(9, 9) density on [-1, 1].
pilot_kernel <- function(u, order) {
  value <- 0
  for (k in 8:(order / 2)) {
    value <- value * u^2 + (-1)^k * choose(8, k) * factorial(2 * k) / factorial(2 * k - order)
  }
  value * (abs(u) < 1) / (2^17 * beta(9, 9))
}
normal_kernel <- function(u, order) dnorm(u) * switch(as.character(order),
  "0" = 1, "4" = u^4 - 6 * u^2 + 3, "6" = u^6 - 15 * u^4 + 45 * u^2 - 15)

functional <- function(z, kernel) {
  gaps <- as.vector(dist(z))
  function(order, g)
    (2 * sum(kernel(gaps / g, order)) + length(z) * kernel(0, order)) / (length(z)^2 * g^(order + 1))
}
epanechnikov_root <- function(noise, curvature)
  uniroot(function(h) (15 * noise(h) / curvature(h))^(1 / 5) - h, c(0.02, 0.6), tol = 1e-7)$root

sheather_jones <- function(z, n0) {
  reference <- bernstein_psi(z)
  psi <- functional(z, pilot_kernel)
  noise <- function(psi0) 1 / length(z) + psi0 / n0
  pilot <- function(order, noise, above) (-38 * pilot_kernel(0, order) * noise / above)^(1 / (order + 3))
  first <- sapply(c(2, 4, 6), function(j) psi(j, pilot(j, noise(reference(0)), reference(j + 2))))
  epanechnikov_root(
    function(h) noise(psi(0, pilot(0, h^5 * first[2] / 15, first[1]))),
    function(h) psi(4, pilot(4, h^5 * first[2] / 15, first[3])))
}

cwik_mielniczuk <- function(z, n0) {
  n <- length(z)
  psi <- functional(z, normal_kernel)
  s <- min(sd(z), IQR(z, type = 5) / 1.349)
  noise <- 1 / n + psi(0, 1.781 * s * n^(-1 / 3)) / n0
  ratio <- -psi(4, 1.2407 * s * n^(-1 / 7)) / psi(6, 1.2304 * s * n^(-1 / 9))
  epanechnikov_root(function(h) noise, function(h) psi(4, 0.7694 * ratio^(1 / 7) * h^(5 / 7)))
}

reflected_normal <- function(t, z, h) Reduce(`+`, lapply(list(z, -z, 2 - z), function(image)
  dnorm(outer(t, image, "-"), sd = h)))

# The minimiser of the bootstrap MISE, where `grade` grades draws from the pilot in a fresh reference.
bootstrap_bandwidth <- function(z, n0, grade, resamples, N = 14) {
  n <- length(z)
  reference <- bernstein_psi(z, N)
  g <- (-2 * normal_kernel(0, 4) * (1 / n + reference(0) / n0) / reference(6))^(1 / 7)
  t <- (1:200 - 0.5) / 200
  truth <- rowMeans(reflected_normal(t, z, g))
  shares <- replicate(resamples, {
    drawn <- 1 - abs(1 - abs(sample(z, n, TRUE) + g * rnorm(n)))
    tabulate(pmin(200, pmax(1, ceiling(200 * grade(drawn)))), 200) / n
  })
  mise <- function(h) mean((reflected_normal(t, t, h) %*% shares - truth)^2)
  optimize(mise, c(0.01, 0.5), tol = 1e-4)$minimum
}

# The minimiser of the MISE, over the whole line, of the smooth cdf of n uniform values.
uniform_bandwidth <- function(n) {
  x <- seq(-1, 2, by = 0.002)
  u <- (1:500 - 0.5) / 500
  optimize(function(b) {
    each <- pmin(pmax((outer(x, u, "-") / b + 1) / 2, 0), 1)
    sum((rowMeans(each) - punif(x))^2 + (rowMeans(each^2) - rowMeans(each)^2) / n)
  }, c(0.01, 0.6))$minimum
}

uniform_bootstrap <- function(x0, x1, resamples, N = 14, b = uniform_bandwidth(length(x0)))
  bootstrap_bandwidth(smooth_grades(x0, x1), length(x0),
    function(drawn) unit_cdf(drawn, runif(length(x0)), b), resamples, N)

smooth_bootstrap <- function(x0, x1, resamples, N = 14) {
  n0 <- length(x0)
  h0 <- reference_bandwidth(x0)
  g1 <- (2 * normal_kernel(0, 4) / (gamma_roughness(x0, 3) * n0))^(1 / 7)
  x <- seq(0, max(x0) + 5 * g1, length.out = 4000)
  cdf <- rowMeans(pnorm(outer(x, x0, "-") / g1) - pnorm(outer(-x, x0, "-") / g1))
  inverse <- approxfun(cdf, x, rule = 2, ties = mean)
  bootstrap_bandwidth(smooth_grades(x0, x1), n0, function(drawn)
    positive_cdf(inverse(drawn), abs(sample(x0, n0, TRUE) + g1 * rnorm(n0)), h0), resamples, N)
}
