# Independent values for claims/regression.json and claims/mixed-regression.json.
# Usage: Rscript regression.R [wine.csv]
options(digits = 10)

set.seed(123456)
errors <- rnorm(100, sd = 2)
x <- rnorm(100, sd = 1.5)
y <- x^3 * sin(x) + errors
node <- seq(-10, 10, length.out = 500)[300]
print(c(node = node, exact = lm.wfit(cbind(1, x - node), y, dnorm(x, node, 0.25))$coefficients[[1]]))
direct <- loess(y ~ x, degree = 1, span = 0.25, surface = "direct")
print(c(loess = predict(direct, data.frame(x = 2))))

# The leave-one-out bandwidth of a local mean or line, on a fine logarithmic grid.
best_bandwidth <- function(x, y, degree, grid) {
  d <- outer(x, x, function(at, row) row - at)
  squares <- d^2
  diag(squares) <- Inf
  squares <- squares - apply(squares, 1, min)
  errors <- vapply(grid, function(h) {
    k <- exp(-squares / (2 * h^2))
    k <- k / rowSums(k)
    fit <- drop(k %*% y)
    if (degree == 1) {
      centre <- rowSums(k * d)
      lever <- k * (d - centre)
      fit <- fit - centre * drop(lever %*% y) / rowSums(lever * (d - centre))
    }
    mean((y - fit)^2)
  }, numeric(1))
  grid[which.min(errors)]
}

# Exercise 4.18.
set.seed(1)
grid <- c(exp(seq(log(0.04), log(3), length.out = 45)), 100)
chosen <- replicate(500, {
  x <- nor1mix::rnorMix(100, nor1mix::MW.nm2)
  y <- x * cos(x) + rexp(100) - 1
  c(constant = best_bandwidth(x, y, 0, grid), linear = best_bandwidth(x, y, 1, grid))
})
print(cbind(median = apply(chosen, 1, median), mean_log = rowMeans(log(chosen)), sd_log = apply(log(chosen), 1, sd)))

# Exercise 5.8.
truth <- function(x) 0.25 * x^2 - 0.75 * x + 3
at <- c(-4, -2, 0, 2)
for (n in c(100, 200)) {
  covered <- replicate(500, {
    x <- rnorm(n, sd = 1.5)
    y <- truth(x) + rnorm(n, sd = 0.75)
    h <- best_bandwidth(x, y, 0, exp(seq(log(0.05), log(0.8), length.out = 25)))
    logs <- -outer(x, at, "-")^2 / (2 * h^2)
    k <- exp(sweep(logs, 2, apply(logs, 2, max)))
    counts <- rmultinom(500, n, rep(1, n))
    fits <- crossprod(counts, k * y) / crossprod(counts, k)
    limits <- apply(fits, 2, quantile, c(0.025, 0.975), na.rm = TRUE)
    error <- abs(colSums(k * y) / colSums(k) - truth(at))
    rbind(
      normal = error <= qnorm(0.975) * apply(fits, 2, sd, na.rm = TRUE),
      percentile = limits[1, ] <= truth(at) & truth(at) <= limits[2, ]
    )
  })
  print(apply(covered, 1:2, mean))
}

path <- commandArgs(trailingOnly = TRUE)
if (length(path) > 0) {
  wine <- read.csv(path)
  design <- as.matrix(wine[c("Age", "WinterRain", "AGST", "HarvestRain")])
  held_out_error <- function(h) {
    mean(vapply(seq_len(nrow(design)), function(i) {
      offsets <- sweep(design[-i, ], 2, design[i, ])
      weights <- exp(-rowSums(sweep(offsets, 2, h, "/")^2) / 2)
      wine$Price[i] - lm.wfit(cbind(1, offsets), wine$Price[-i], weights)$coefficients[[1]]
    }, numeric(1))^2)
  }
  print(c(printed = held_out_error(c(Inf, Inf, 0.8725243, 106.5079))))
  # The criterion falls as the bandwidth of WinterRain comes down from infinity.
  print(sapply(c(1e4, 1e3, 500), function(h) held_out_error(c(Inf, h, 0.8725243, 106.5079))))
  # Smoothing WinterRain in place of HarvestRain does better.
  other <- optim(log(c(130, 1)), function(u) held_out_error(c(Inf, exp(u), Inf)),
    control = list(reltol = 1e-14)
  )
  print(c(h = exp(other$par), lower = other$value))
}
