# The analysis of section 5.1 on the stand-in data. From this folder:
#   Rscript complete-prostate.R PATH/caret-psa.csv
source("complete-selectors.R")
set.seed(1)
visits <- read.csv(commandArgs(TRUE)[1])
men <- visits[!duplicated(visits$id, fromLast = TRUE), ]
sound <- men[men$fpsa <= men$tpsa, ]
markers <- list(
  tPSA = split(men$tpsa, men$d),
  fPSA = split(sound$fpsa, sound$d),
  cPSA = split(round(sound$tpsa - sound$fpsa, 3), sound$d))

describe <- function(x) list(
  summary = list(n = length(x), min = min(x), max = max(x), mean = mean(x), median = median(x),
    std = sd(x), iqr = IQR(x, type = 5)),
  quantiles = as.list(quantile(x, c(1:19 / 20, 96:99 / 100), type = 5)))

analyse <- function(groups) {
  x0 <- groups[[1]]
  x1 <- groups[[2]]
  n0 <- length(x0)
  ks <- suppressWarnings(ks.test(x0, x1))
  list(
    groups = list(all = describe(c(x0, x1)), controls = describe(x0), cases = describe(x1)),
    D = unname(ks$statistic),
    area = mean(outer(x1, x0, ">") + outer(x1, x0, "==") / 2),
    h0 = reference_bandwidth(x0),
    bandwidths = list(
      b3c = cwik_mielniczuk(rank_grades(x0, x1), n0),
      SJ1 = sheather_jones(rank_grades(x0, x1), n0),
      SJ2 = sheather_jones(smooth_grades(x0, x1), n0),
      SUMC = uniform_bootstrap(x0, x1, 4000),
      SMC = smooth_bootstrap(x0, x1, 4000)))
}
cat(jsonlite::toJSON(lapply(markers, analyse), auto_unbox = TRUE, digits = 8, pretty = TRUE))
