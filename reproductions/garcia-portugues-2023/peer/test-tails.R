# Independent values for three p-values that sections 6.1.1 and 6.2.1 print imprecisely.
library(goftest)
options(digits = 10)

# For D over 1/2 the two-sided tail is twice Birnbaum and Tingey's one-sided sum.
set.seed(3245678)
d <- unname(ks.test(rnorm(50), "pexp", rate = 1 / 2)$statistic)
j <- 0:floor(50 * (1 - d))
print(2 * d * sum(choose(50, j) * (1 - d - j / 50)^(50 - j) * (d + j / 50)^(j - 1)))

# goftest adds its correction for n to an approximate limit. Here the exact limit replaces that.
set.seed(3245678)
a <- unname(ad.test(rpois(100, 5), "ppois", lambda = 5)$statistic)
print(1 - pAD(a, fast = FALSE) - (pAD(a, n = 100) - pAD(a)))

print(1 - pAD(0.8603617, fast = FALSE))
