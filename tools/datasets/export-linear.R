# Writes the sets on the line and in the plane to packages/datasets/data. It needs the CRAN packages
# ISLR, KMsurv, ks, np and UncertainInterval. Run from the repository root:
# Rscript tools/datasets/export-linear.R
source("tools/datasets/export.R")

from <- function(package, name) get(data(list = name, package = package, envir = environment()))
numbers <- function(frame) lapply(frame, function(column) as.numeric(as.character(column)))

export("faithful", faithful)
export("iris", iris)
export("auto-mpg", from("ISLR", "Auto"))
export("channing", from("KMsurv", "channing"))
export("caret-psa", from("UncertainInterval", "psa2b"))

unicef <- from("ks", "unicef")
export("unicef", c(list(country = rownames(unicef)), unicef))
export("quake", numbers(from("ks", "quake")))
export("plate", from("ks", "plate"))

export("oecdpanel", numbers(from("np", "oecdpanel")))
