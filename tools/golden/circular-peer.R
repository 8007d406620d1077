# Writes test/golden/circular-peer.json: what R's circular gives for samples drawn here.
# Run from the root of the repository: Rscript tools/golden/circular-peer.R
options(warn = -1)
suppressMessages(library(circular))
set.seed(1)

draw <- function(n, mu, kappa) round(as.numeric(rvonmises(n, circular(mu), kappa)), 6)
turn <- function(x) as.numeric(x) %% (2 * pi)
cases <- character()
add <- function(what, call, input, value, settings = list(note = ""), tolerance = list(rel = 1e-9, abs = 1e-12)) {
  peer <- paste("R circular", packageDescription("circular")$Version, call)
  golden <- list(what = what, peer = peer, input = input, settings = settings, value = value, tolerance = tolerance)
  cases <<- c(cases, jsonlite::toJSON(golden, auto_unbox = TRUE, digits = I(13)))
}

for (x in list(draw(15, 6, 3), draw(24, 2, 1))) {
  probabilities <- c(0, 0.1, 0.25, 0.5, 0.8, 1)
  extent <- range(circular(x), test = TRUE)
  add(
    "quantiles, range and range test", "quantile.circular, range.circular", list(x = x),
    list(quantiles = turn(quantile(circular(x), probabilities)), range = as.numeric(extent$range), p = extent$p.value),
    list(probabilities = probabilities)
  )
  add(
    "von Mises concentration with and without the bias correction", "mle.vonmises", list(x = x),
    list(plain = mle.vonmises(circular(x))$kappa, corrected = mle.vonmises(circular(x), bias = TRUE)$kappa),
    list(note = "the peer inverts A1 by Best and Fisher's approximation, which is good to about 1%"),
    list(rel = 0.015)
  )
}

x <- draw(5, 1, 0.5)
distances <- function(method) as.numeric(as.matrix(dist.circular(circular(x), method = method)))
add(
  "pairwise distances", "dist.circular", list(x = x),
  list(arc = distances("geodesic"), chord = distances("chord"), cosine = distances("angularseparation"))
)

for (x in list(c(draw(12, 1, 3), draw(18, 2.2, 3)), draw(20, 4, 1))) {
  found <- change.point(circular(x))
  add("change point in mean direction", "change.point", list(x = x), list(rmax = found$rmax, k = found$k.r))
}

for (kappa in c(0.4, 1.4, 6)) {
  groups <- list(draw(25, 1, kappa), draw(32, 1, 1.2 * kappa), draw(20, 1, kappa))
  angles <- circular(unlist(groups))
  labels <- rep(seq_along(groups), lengths(groups))
  equal <- equal.kappa.test(angles, labels)
  add(
    "equal concentration test", "equal.kappa.test", list(groups = groups),
    list(statistic = as.numeric(equal$statistic), p = as.numeric(equal$p.value))
  )
  groups <- lapply(groups, round, 1)
  ranked <- wallraff.test(lapply(groups, circular), ref = circular(rep(1, 3)))
  add(
    "Wallraff test", "wallraff.test", list(groups = groups),
    list(statistic = as.numeric(ranked$statistic), p = ranked$p.value), list(reference = 1)
  )
}

x <- draw(40, 0, 0.3)
y <- round(turn(x + 0.6 * sin(2 * x) + draw(40, 1, 8)), 6)
for (order in 1:2) {
  fit <- lm.circular(y = circular(y), x = circular(x), order = order, type = "c-c")
  add(
    "regression of an angle on an angle", "lm.circular", list(x = x, y = y),
    list(
      rho = as.numeric(fit$rho), fitted = turn(fit$fitted), residualLength = fit$A.k,
      cosY = as.numeric(fit$coefficients[, 1]), sinY = as.numeric(fit$coefficients[, 2]),
      higherOrderP = as.numeric(fit$p.values)
    ),
    list(order = order, note = "coefficients: the constant, the cosines, then the sines")
  )
}

x <- round(cbind(rnorm(50), runif(50, -1, 3)), 3)
y <- round(turn(2 * atan(x %*% c(0.6, -0.3)) + draw(50, 2, 12)), 6)
fit <- lm.circular(y = circular(y), x = x, init = c(0.5, -0.2), type = "c-l", tol = 1e-12)
add(
  "regression of an angle on real covariates", "lm.circular", list(a = x[, 1], b = x[, 2], y = y),
  list(
    mu = turn(fit$mu), slopes = as.numeric(fit$coefficients),
    kappa = as.numeric(fit$kappa)
  ),
  list(note = "covariates are not centred; the peer's kappa is an approximate inverse of A1"),
  list(abs = 1e-7, kappa = list(rel = 0.015))
)

theta <- c(0.3, 2, 5)
at <- circular(theta)
add(
  "densities of four more families", "dkatojones, dtriangular, dcarthwrite, dpnorm", list(theta = theta),
  list(
    mobius = dkatojones(at, circular(1), circular(2.5), 0.6, 3),
    triangular = dtriangular(at, 0.3),
    cartwright = dcarthwrite(at, circular(1), 0.3),
    projected = dpnorm(at, c(-1, 0.5), matrix(c(4, 1.2, 1.2, 1), 2))
  ),
  list(
    mobius = list(mu = 1, nu = 2.5, r = 0.6, kappa = 3),
    triangular = list(mu = 0, rho = 0.3),
    cartwright = list(mu = 1, psi = 0.3),
    projected = list(mu1 = -1, mu2 = 0.5, sigma = 2, rho = 0.6)
  )
)

writeLines(c("[", paste0(cases, c(rep(",", length(cases) - 1), "")), "]"), "test/golden/circular-peer.json")
