# How much each entry of table 1.2 varies from one experiment of 1,000 samples to the next, by an
# independent simulation. The claims on that table take their standard deviations from it.
set.seed(1)
experiments <- 60
at <- 3:6

one_sample <- function() {
  x <- rexp(250, 1 / 3)
  y <- pmin(x, 5 * (1 - runif(250)^(1 / 3)))
  entry <- rlogis(250)
  seen <- which(entry <= y)[1:100]
  exits <- sort.int(y[seen], method = "quick")
  times <- exits[exits %in% x[seen]]
  entries <- sort.int(entry[seen], method = "quick")
  risk <- findInterval(times, entries) - findInterval(times, exits, left.open = TRUE)
  passed <- findInterval(at, times) + 1
  1 - c(c(1, cumprod(1 - 1 / risk))[passed], c(1, cumprod(1 - (risk >= 3) / risk))[passed])
}

one_table <- function() {
  values <- replicate(1000, one_sample())
  summaries <- function(v) c(min = min(v), mean = mean(v), median = median(v), max = max(v), sd = sd(v))
  cbind(t(apply(values, 1, summaries)), mse = rowMeans((values - pexp(at, 1 / 3))^2))
}

tables <- replicate(experiments, one_table())
rownames(tables) <- paste0(rep(c("plain-", "lai-ying-"), each = 4), at)
print(signif(apply(tables, 1:2, mean), 4))
print(signif(apply(tables, 1:2, sd), 3))
