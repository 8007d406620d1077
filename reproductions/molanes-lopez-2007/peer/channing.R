# Tables 5.4 and 5.5 and Tsai's statistic on the stand-in, the Channing House residents, by the R
# package survival. The argument is the data as a CSV file. It prints the values of the claims.
library(survival)
residents <- subset(read.csv(commandArgs(trailingOnly = TRUE)[[1]]), age > ageentry)
by_age <- with(subset(residents, age >= 816), data.frame(entry = pmax(ageentry, 816), exit = age, death, gender))
by_stay <- with(residents, data.frame(entry = 0, exit = age - ageentry, death, ageentry))
groups <- list(
  all = by_age,
  women = subset(by_age, gender == 2),
  men = subset(by_age, gender == 1),
  "under-75" = subset(by_stay, ageentry < 900),
  "from-75" = subset(by_stay, ageentry >= 900),
  "under-80" = subset(by_stay, ageentry < 960),
  "from-80" = subset(by_stay, ageentry >= 960)
)
levels <- c(1:19 / 20, 0.96, 0.97, 0.98, 0.99)

describe <- function(group) {
  # Times are whole months, so moving each entry back by a half closes the risk interval.
  fit <- survfit(Surv(entry - 0.5, exit, death) ~ 1, group)
  cdf <- 1 - fit$surv
  jumps <- diff(c(0, cdf))
  quantile <- function(p) fit$time[which(cdf >= p - 1e-12)[1]]
  mean <- sum(fit$time * jumps)
  iqr <- quantile(0.75) - quantile(0.25)
  summary <- with(group, c(
    n = length(exit), censored = 100 * mean(1 - death), min = min(exit), max = max(exit),
    range = diff(range(exit)), mean = mean, median = quantile(0.5),
    sd = sqrt(sum(fit$time^2 * jumps) - mean^2), iqr = iqr, "scaled-iqr" = iqr / 1.349
  ))
  list(summary = as.list(summary), quantiles = as.list(setNames(sapply(levels, quantile), levels)))
}

# Tsai's test needs entry times, so here every group is on the scale of age.
tsai <- function(group) {
  terms <- with(group, sapply(which(death == 1), function(i) {
    at_risk <- ageentry <= age[i] & age[i] <= age
    c(sum(sign(ageentry[at_risk] - ageentry[i])), (sum(at_risk)^2 - 1) / 3)
  }))
  sum(terms[1, ]) / sqrt(sum(terms[2, ]))
}
members <- with(residents, list(age > 0, gender == 2, gender == 1, ageentry < 900, ageentry >= 900, ageentry < 960, ageentry >= 960))
statistics <- lapply(setNames(members, names(groups)), function(rows) tsai(residents[rows, ]))

cat(jsonlite::toJSON(list(groups = lapply(groups, describe), tsai = statistics), auto_unbox = TRUE, digits = 8, na = "null"))
