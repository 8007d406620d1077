# The independent values of claims/multivariate.json. Needs ks and mvtnorm.
options(digits = 10, rgl.useNULL = TRUE)
library(mvtnorm)
entries <- function(H) H[c(1, 2, 4)]

# Section 3.4.2: both criteria from their definitions, minimised over a Cholesky factor.
set.seed(123456)
x <- ks::rmvnorm.mixt(
  500, rbind(c(2, 2), c(-2, -2)),
  rbind(matrix(c(1, -0.75, -0.75, 2), 2), matrix(c(2, -0.25, -0.25, 1), 2)), c(0.5, 0.5)
)
n <- nrow(x)
pairs <- which(upper.tri(diag(n)), arr.ind = TRUE)
gaps <- x[pairs[, 1], ] - x[pairs[, 2], ]
variance <- function(H) 1 / (4 * pi * n * sqrt(det(H)))
least_squares <- function(H) {
  variance(H) + 2 * sum(dmvnorm(gaps, sigma = 2 * H)) / n^2 -
    4 * sum(dmvnorm(gaps, sigma = H)) / (n * (n - 1))
}
biased <- function(H) {
  q <- mahalanobis(gaps, c(0, 0), 2 * H)
  variance(H) + 2 * sum((q^2 - 8 * q + 8) * dmvnorm(gaps, sigma = 2 * H)) / (16 * n^2)
}
for (criterion in c(least_squares, biased)) for (size in 3:2) {
  matrix_at <- function(t) tcrossprod(matrix(c(t[1], c(t, 0)[3], 0, t[2]), 2))
  control <- list(fnscale = 1e-3, parscale = rep(0.1, size), reltol = 1e-13, ndeps = rep(1e-4, size))
  found <- optim(c(0.5, 0.5, 0)[1:size], function(t) criterion(matrix_at(t)), method = "BFGS", control = control)
  print(entries(matrix_at(found$par)))
}

# Section 3.4.1: the isotropic pilot. In the plane the kth Laplacian of the kernel is a Laguerre polynomial.
lower <- t(chol(cov(x)))
z <- t(solve(lower, t(x)))
across <- outer(z[, 1], z[, 1], "-")
along <- outer(z[, 2], z[, 2], "-")
laplacian <- function(k, squares, g) {
  u <- squares / (2 * g^2)
  laguerre <- Reduce(`+`, lapply(0:k, function(j) choose(k, j) * (-u)^j / factorial(j)))
  mean((-2 / g^2)^k * factorial(k) * laguerre * exp(-u) / (2 * pi * g^2))
}
unbiased <- function(k, higher) {
  uniroot(function(g) laplacian(k, 0, g) / n + g^2 * higher / 2, c(0.1, 2), tol = 1e-12)$root
}
g <- unbiased(2, laplacian(3, across^2 + along^2, unbiased(3, laplacian(4, 0, sqrt(2)))))
hermite <- function(k, u) if (k < 2) u^k else u * hermite(k - 1, u) - (k - 1) * hermite(k - 2, u)
phi <- function(k, u, g) hermite(k, u / g) * dnorm(u / g) / g^(k + 1)
plug_in <- function(q, root) {
  matrix_at <- function(t) tcrossprod(matrix(c(t[1], t[3], 0, t[2]), 2))
  amise <- function(t) {
    h <- entries(matrix_at(t)) * c(1, 2, 1)
    variance(matrix_at(t)) + sum(outer(h, h) * q[outer(1:3, 0:2, "+")]) / 4
  }
  root %*% matrix_at(optim(c(0.3, 0.3, 0), amise, control = list(reltol = 1e-14))$par) %*% t(root)
}
print(entries(plug_in(sapply(0:4, function(b) mean(phi(4 - b, across, g) * phi(b, along, g))), lower)))

# Section 3.5.1: the ends of two sets on the line.
ends <- function(x, level) {
  f <- function(t) mean(dnorm(t, x, bw.nrd(x)))
  if (is.null(level)) print(level <- unname(quantile(sapply(x, f), 0.25)))
  sapply(list(c(-4, 0), c(0, 4)), function(r) uniroot(function(t) f(t) - level, r, tol = 1e-12)$root)
}
set.seed(12345)
print(ends(rnorm(100), 0.2))
set.seed(12345)
print(ends(rnorm(200), NULL))

# Section 3.5.1: two areas under the plug-in matrix with the pilot of Duong and Hazelton (2003).
set.seed(123456)
x <- rbind(rmvnorm(100, c(2, 2), diag(2, 2)), rmvnorm(100, c(-2, -2), diag(2)))
n <- nrow(x)
root <- with(eigen(cov(x)), vectors %*% diag(sqrt(values)) %*% t(vectors))
z <- x %*% solve(root)
at_zero <- function(g) function(a, b) phi(a, 0, g) * phi(b, 0, g)
psi <- function(g) function(a, b) mean(phi(a, outer(z[, 1], z[, 1], "-"), g) * phi(b, outer(z[, 2], z[, 2], "-"), g))
pilot <- function(m, higher) {
  a <- seq(0, m, 2)
  K <- mapply(at_zero(1), a, m - a)
  P <- mapply(higher, a + 2, m - a) + mapply(higher, a, m - a + 2)
  optimize(function(g) sum((K / (n * g^(m + 2)) + g^2 * P / 2)^2), c(0.1, 2), tol = 1e-10)$minimum
}
q <- mapply(psi(pilot(4, psi(pilot(6, at_zero(sqrt(2)))))), 4:0, 0:4)
H <- plug_in(q, root)
side <- seq(-6, 6, length.out = 401)
nodes <- as.matrix(expand.grid(side, side))
f <- matrix(Reduce(function(f, i) f + dmvnorm(nodes, x[i, ], H) / n, 1:n, 0), 401)
area <- function(ring) abs(sum(diff(ring$x) * (ring$y[-1] + head(ring$y, -1)))) / 2
print(sapply(c(0.01, 0.03), function(level) sum(sapply(contourLines(side, side, f, levels = level), area))))

# Exercise 3.11 at n = 200: the exact errors, and the mean and deviation of ISE for four selectors.
for (rho in c(-0.5, 0.7)) {
  shape <- function(r) matrix(c(1, r * sqrt(2), r * sqrt(2), 2), 2)
  law <- list(mus = rbind(c(1, 1), c(-1, -1)), Sigmas = rbind(shape(0.5), shape(rho)), props = c(0.3, 0.7))
  under <- function(f, ...) do.call(f, c(list(...), law))
  best <- under(ks::Hmise.mixt, samp = 200)
  print(list(
    rho = rho, best = entries(best), asymptotic = entries(under(ks::Hamise.mixt, samp = 200)),
    mise = under(ks::mise.mixt, H = best, samp = 200)
  ))
  set.seed(1)
  errors <- replicate(100, {
    x <- under(ks::rmvnorm.mixt, n = 200)
    sapply(c(ks::Hpi, ks::Hpi.diag, ks::Hlscv, ks::Hlscv.diag), function(select) under(ks::ise.mixt, x = x, H = select(x)))
  })
  print(rbind(rowMeans(errors), apply(errors, 1, sd)))
}
