# Rejection rates for Exercises 6.8, 6.10 and 6.17, of which the notes print none.
# Rscript test-power.R prints them as JSON. It needs goftest and jsonlite.
set.seed(1)
runs <- 4000
rates <- function(rejects) unname(rowMeans(replicate(runs, rejects())))

one_sample <- function(n, draw, level) {
  kolmogorov <- function(d) ks.test(pmin((1:n) / n, 1 - 1e-9) * (1 - d), "punif", exact = TRUE)
  d <- uniroot(function(d) kolmogorov(d)$p.value - level, c(0.05, 0.6), tol = 1e-10)$root
  limits <- c(d, goftest::qCvM(1 - level, n), goftest::qAD(1 - level, n))
  middle <- (1:n - 0.5) / n
  rates(function() {
    x <- sort(draw(n))
    u <- pnorm(x)
    logs <- middle * log(u) + (1 - middle) * pnorm(-x, log.p = TRUE)
    c(max(abs(u - middle)) + 0.5 / n, sum((u - middle)^2) + 1 / (12 * n), -n - 2 * sum(logs)) > limits
  })
}
shifted <- function(mu) function(n) rnorm(n, mu)

# The p-value of sup (F - G) for two samples of one size: exact under 100, as ks.test has it.
smirnov <- function(x, y) {
  n <- length(x)
  k <- max(cumsum(rep(c(1, -1), each = n)[order(c(x, y))]))
  if (n < 100) exp(lchoose(2 * n, n + k) - lchoose(2 * n, n)) else exp(-k^2 / n)
}
crossing <- function(n) rates(function() smirnov(rnorm(n, 2, 2), rnorm(n, 0, 0.5)) <= c(0.1, 0.05, 0.01))

scenarios <- list(
  normal = function(n, delta) list(rnorm(n, delta / 4), rnorm(n)),
  "heavy-tailed" = function(n, delta) list(rt(n, 3) + delta / 4, rt(n, 1)),
  bimodal = function(n, delta) {
    list(rnorm(n, sample(c(-delta, delta), n, TRUE), 1 + delta / 4), rnorm(n, 0, sqrt(2)))
  }
)
shift <- function(scenario, delta, n) {
  u <- if (n <= 100) qwilcox(0.95, n, n) else n^2 / 2 + 0.5 + qnorm(0.95) * n * sqrt((2 * n + 1) / 12)
  rates(function() {
    s <- scenarios[[scenario]](n, delta)
    c(
      smirnov(s[[2]], s[[1]]) <= 0.05,
      sum(rank(unlist(s))[1:n]) - n * (n + 1) / 2 > u,
      t.test(s[[1]], s[[2]], alternative = "greater")$p.value <= 0.05
    )
  })
}

sizes <- c(300, 500, 1000, 1500, 2000, 3000)
cells <- expand.grid(n = c(50, 200), delta = 0:3, scenario = names(scenarios), stringsAsFactors = FALSE)
cat(jsonlite::toJSON(digits = 5, list(
  "exercise-6.8" = list(
    "null/n-25/level-0.05" = one_sample(25, rnorm, 0.05),
    "null/n-25/level-0.1" = one_sample(25, rnorm, 0.1),
    "null/n-100/level-0.1" = one_sample(100, rnorm, 0.1),
    "mu-0.25/n-25/level-0.05" = one_sample(25, shifted(0.25), 0.05),
    "mu-0.25/n-50/level-0.05" = one_sample(50, shifted(0.25), 0.05),
    "mu-0.5/n-25/level-0.05" = one_sample(25, shifted(0.5), 0.05),
    "t-10/n-50/level-0.05" = one_sample(50, function(n) rt(n, 10), 0.05)
  ),
  "exercise-6.10" = setNames(lapply(sizes, crossing), paste0("n-", sizes)),
  "exercise-6.17" = with(cells, setNames(Map(shift, scenario, delta, n), paste0(scenario, "/delta-", delta, "/n-", n)))
)))
