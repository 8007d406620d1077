# Writes the data sets of the CRAN package NPCirc to packages/datasets/data, one JSON file of columns
# each. Run from the repository root: Rscript tools/datasets/export-npcirc.R
options(rgl.useNULL = TRUE)
source("tools/datasets/export.R")

# Our name for each set, and the package's.
sets <- c(
  "cross.beds1", "cross.beds2", "cycle.changes", "dragonfly", "flywheels", "HumanMotorResonance",
  "periwinkles", "pm10", "sandhoppers", "speed.wind", "speed.wind2", "spikes", "temp.wind",
  "zebrafish"
)
names(sets) <- sets
sets[["texas-wind"]] <- "wind"

for (name in names(sets)) {
  loaded <- new.env()
  data(list = sets[[name]], package = "NPCirc", envir = loaded)
  export(name, loaded[[sets[[name]]]])
}

# The simulated sample behind the console output in Oliveira (2013), section 4.2.2.
set.seed(1)
export("oliveira-m11-sample", list(angle = as.numeric(NPCirc::rcircmix(500, model = 11))))
