# Mean ISE of four bandwidth selectors on the Marron-Wand densities, written from section 2.4 alone.
# Prints the table of claims/density.json as JSON rows: [mean, sd] of 1000 x ISE for each selector.
library(nor1mix)
set.seed(1)
replicates <- 300
step <- 0.004
lags <- step * (0:2499)
grid <- exp(seq(log(0.004), log(4), length.out = 200))
phi4 <- function(u) (u^4 - 6 * u^2 + 3) * dnorm(u)
phi6 <- function(u) (u^6 - 15 * u^4 + 45 * u^2 - 15) * dnorm(u)
rk <- 1 / (2 * sqrt(pi))
table_of <- function(f) t(sapply(grid, f))
once <- table_of(function(h) dnorm(lags, sd = h))
twice <- table_of(function(h) dnorm(lags, sd = sqrt(2) * h))
curved <- table_of(function(h) phi4(lags / (sqrt(2) * h)) / (sqrt(2) * h)^5)

for (k in 1:15) for (n in c(100, 200, 500)) {
  law <- get(paste0("MW.nm", k))
  mu <- law[, "mu"]; s <- law[, "sigma"]; w <- law[, "w"]
  level <- sum(outer(w, w) * dnorm(outer(mu, mu, "-"), sd = sqrt(outer(s^2, s^2, "+"))))
  lscv_table <- twice / n^2 - 2 * once / (n * (n - 1))
  runs <- replicate(replicates, {
    x <- rnorMix(n, law)
    pairs <- 2 * tabulate(as.integer(dist(x) / step + 1.5), length(lags))
    all <- pairs; all[1] <- all[1] + n
    sigma <- min(sd(x), IQR(x) / 1.34898)
    g1 <- (-2 * phi6(0) / (n * 105 / (32 * sqrt(pi) * sigma^9)))^(1 / 9)
    g2 <- (-2 * phi4(0) * n * g1^7 / sum(all * phi6(lags / g1)))^(1 / 7)
    dpi <- (rk * n * g2^5 / sum(all * phi4(lags / g2)))^(1 / 5)
    oversmoothed <- 1.1439 * sd(x) * n^-0.2
    dips <- function(v) {
      i <- which(diff(sign(diff(v))) > 0) + 1
      i[grid[i] > dpi / 20 & grid[i] < 4 * max(dpi, oversmoothed)]
    }
    lscv <- drop(lscv_table %*% pairs) + rk / (n * grid)
    bcv <- drop(curved %*% pairs) * grid^4 / (4 * n^2) + rk / (n * grid)
    i <- dips(lscv); j <- dips(bcv)
    h <- c((4 / (3 * n))^0.2 * sigma, dpi,
           if (length(i)) grid[i[which.min(lscv[i])]] else dpi / 20,
           if (length(j)) grid[j[1]] else oversmoothed)
    ise <- sapply(h, function(b) {
      cross <- sum(w * dnorm(outer(mu, x, "-"), sd = sqrt(s^2 + b^2))) / n
      sum(all * dnorm(lags, sd = sqrt(2) * b)) / n^2 - 2 * cross + level
    })
    c(1000 * ise, log(h))
  })
  cells <- sprintf("[%.4g, %.3g]", rowMeans(runs[1:4, ]), apply(runs[1:4, ], 1, sd))
  cat(sprintf('"MW%d-n%d": [%s],\n', k, n, paste(cells, collapse = ", ")))
  message(k, " ", n, " sd of log h: ", paste(signif(apply(runs[5:8, ], 1, sd), 2), collapse = " "))
}
