# Section B.2.2. glm's standard errors use the weights of its last step but one, so the printed
# p-value depends on when it stops. The second fit is run to convergence.
set.seed(34567)
x <- rnorm(50, sd = 1.5)
y <- rbinom(50, 1, plogis(3 * x - 0.5))
for (epsilon in c(1e-8, 1e-15)) {
  fit <- glm(y ~ x, binomial, control = list(epsilon = epsilon))
  print(summary(fit)$coefficients, digits = 10)
}
