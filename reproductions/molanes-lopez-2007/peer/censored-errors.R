# An independent simulation of tables 3.1 to 3.3, from the formulas of sections 3.1.2 and 3.1.3.
# The cells that differ from the print are pinned to its output: a mean and a deviation a selector.
set.seed(1)
replicates <- 500
t <- (1:200 - 0.5) / 200
fine <- seq(0, 1, length.out = 20001)

bates <- function(x) {
  4 * rowSums(sapply(0:4, function(k) (-1)^k * choose(4, k) * pmax(4 * x - k, 0)^3)) / 6 * (x < 1)
}
models <- list(
  a = bates,
  b = function(x) bates(2 * x) + bates(2 * x - 1),
  c = function(x) dbeta(x, 4, 5),
  d = function(x) (dbeta(x, 15, 4) + dbeta(x, 5, 11)) / 2,
  e = function(x) dbeta(x, 14, 17),
  f = function(x) 0.8 * dbeta(x, 14, 37) + 0.2 * dbeta(x, 14, 20),
  g = function(x) (dbeta(x, 34, 15) + 2 * dbeta(x, 15, 30)) / 3
)

ramp <- function(x) {
  x[x < -1] <- -1
  x[x > 1] <- 1
  square <- x * x
  0.5 + x * (15 / 16 + square * (3 / 16 * square - 5 / 8))
}

# The derivatives of the 14 beta densities, by differences of Bernstein polynomials.
basis <- function(order) {
  sapply(0:13, function(j) {
    terms <- sapply(0:order, function(i) {
      (-1)^(order - i) * choose(order, i) * dbinom(j - i, 13 - order, t)
    })
    14 * factorial(13) / factorial(13 - order) * rowSums(terms)
  })
}
betas <- lapply(c(0, 2, 4), basis)

# A Gaussian estimate that is reflected at 0 and 1 is a cosine series.
frequencies <- pi * (0:149)
waves <- cos(outer(t, frequencies)) %*% diag(c(1, rep(2, 149)))

draw <- function(n, censored, truncated, quantile) {
  mu <- censored / (1 - censored)
  x <- rexp(2 * n + 50)
  y <- pmin(x, rexp(length(x), mu))
  entry <- rexp(length(x), (1 / truncated - 1) * (1 + mu))
  seen <- which(entry <= y)[1:n]
  list(entry = quantile(pexp(entry[seen])), exit = quantile(pexp(y[seen])), event = (x == y)[seen])
}

product_limit <- function(s) {
  times <- sort(s$exit[s$event])
  risk <- findInterval(times, sort(s$entry)) - findInterval(times, sort(s$exit), left.open = TRUE)
  list(times = times, cdf = c(0, 1 - cumprod(ifelse(risk > 1, 1 - 1 / risk, 1))))
}

one_pair <- function(n, censored, truncated, truth, quantile, w) {
  samples <- list(draw(n, censored, truncated, identity), draw(n, censored, truncated, quantile))
  fits <- lapply(samples, product_limit)
  place <- function(x) fits[[1]]$cdf[findInterval(x, fits[[1]]$times) + 1]
  z <- place(fits[[2]]$times)
  step <- function(x) fits[[2]]$cdf[findInterval(x, z) + 1]
  inside <- w > 0
  u <- t[inside]
  integral <- function(f) sum(f * w[inside]) / 200
  risk <- lapply(samples, function(s) {
    inward <- ramp(outer(u, place(s$entry), "-") / 0.1) * ramp(outer(-u, place(s$exit), "+") / 0.1)
    pmax(rowMeans(inward), 0.1 / n)
  })
  b <- lapply(betas, function(m) drop(m %*% diff(c(0, step(1:14 / 14))))[inside])
  variance <- integral(b[[1]] * (1 - step(u)) / risk[[2]] + (1 - u) * b[[1]]^2 / risk[[1]])
  moments <- drop(cos(outer(frequencies, z)) %*% diff(fits[[2]]$cdf))
  used <- waves[inside, ]
  smooth <- function(h, order) {
    drop(used %*% (moments * frequencies^order * exp(-(frequencies * h)^2 / 2)))
  }
  optimal <- function(curvature) (variance / (2 * sqrt(pi) * curvature * n))^(1 / 5)
  rule <- optimal(integral(b[[2]]^2))
  cross <- integral(b[[2]] * b[[3]])
  pilot <- (3 / (8 * sqrt(pi)) * variance / n * (if (cross < 0) -1 else 2.5) / cross)^(1 / 7)
  update <- function(h) optimal(integral(smooth(pilot * (h / rule)^(5 / 7), 2)^2))
  # The smallest root in [0.005, 1], or else the plug-in bandwidth.
  gap <- function(h) h - update(h)
  solved <- update(rule)
  grid <- 0.005 * 200^(0:24 / 24)
  first <- sign(gap(grid[1]))
  for (i in 2:25) {
    if (sign(gap(grid[i])) != first) {
      solved <- uniroot(gap, grid[i - 1:0], tol = 1e-4)$root
      break
    }
  }
  sapply(c(rule, update(rule), solved), function(h) integral((smooth(h, 0) - truth[inside])^2))
}

cat("model n censored truncated RT PI STE sd-RT sd-PI sd-STE\n")
for (name in names(models)) {
  heights <- pmax(models[[name]](fine), 0) + 1e-9
  areas <- c(0, cumsum(heights[-1] + heights[-length(fine)]))
  quantile <- approxfun(areas / max(areas), fine, ties = "ordered")
  w <- ramp((t - quantile(0.05)) / 0.025) * ramp((quantile(0.95) - t) / 0.025)
  truth <- models[[name]](t)
  for (rates in list(c(0.1, 0.1), c(0.2, 0.1), c(0.1, 0.2))) {
    for (n in c(50, 100, 200)) {
      errors <- replicate(replicates, one_pair(n, rates[1], rates[2], truth, quantile, w))
      cat(name, n, rates, round(c(rowMeans(errors), apply(errors, 1, sd)), 4), "\n")
    }
  }
}
