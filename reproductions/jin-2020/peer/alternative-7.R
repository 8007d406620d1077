# An independent simulation of alternative 7 in tables 2.2 to 2.4, with the stable sampler of the R
# package circular. The claims that differ from the print are pinned to its output.
suppressMessages(library(circular))
set.seed(1)
replicates <- 10000
orders <- 1:100

fit_and_measure <- function(x) {
  n <- length(x)
  moments <- colMeans(exp(1i * outer(x, 1:20)))
  mu <- Arg(moments[1])
  decay <- -log(Mod(moments[1:2]))
  gamma <- min(2, max(0.1, log2(decay[2] / decay[1])))
  model <- exp(-decay[1] * orders^gamma)
  waves <- function(at) drop(sin(outer(at - mu, orders)) %*% (model / orders)) / pi
  gaps <- sort(x / (2 * pi) + waves(x) - waves(0)) - (1:n - 0.5) / n
  distances <- Mod(moments - model[1:20] * exp(1i * mu * 1:20))^2
  weighted <- sapply(c(0.3, 0.5, 0.7, 0.9, 1), function(lambda) sum(distances * dpois(1:20, lambda)))
  statistics <- c(max(abs(gaps)), sum((gaps - mean(gaps))^2), weighted)
  list(mu = mu, gamma = gamma, tau = decay[1]^(1 / gamma), statistics = statistics)
}

one_pair <- function(n) {
  normal <- rnorm(n, sd = 0.75 * sqrt(2))
  skewed <- pi + rstable(n, scale = 0.5, index = 1.5, skewness = -1)
  seen <- fit_and_measure(ifelse(runif(n) < 0.5, normal, skewed) %% (2 * pi))
  again <- seen$mu + rstable(n, scale = seen$tau, index = seen$gamma)
  # A draw too large to be wrapped in double precision is as good as uniform.
  again <- ifelse(abs(again) < 1e12, again, runif(n, 0, 2 * pi)) %% (2 * pi)
  cbind(seen$statistics, fit_and_measure(again)$statistics)
}

cat("n level K W T-0.3 T-0.5 T-0.7 T-0.9 T-1\n")
for (n in c(100, 50, 30)) {
  pairs <- replicate(replicates, one_pair(n))
  for (level in c(0.05, 0.1)) {
    cat(n, level, rowMeans(pairs[, 1, ] > apply(pairs[, 2, ], 1, quantile, 1 - level)), "\n")
  }
}
