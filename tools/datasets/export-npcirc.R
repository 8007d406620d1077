# Writes the data sets of the CRAN package NPCirc to packages/datasets/data, one JSON file of columns
# each. Run from the repository root: Rscript tools/datasets/export-npcirc.R
options(rgl.useNULL = TRUE)

# Our name for each set, and the package's.
sets <- c(
  "cross.beds1", "cross.beds2", "cycle.changes", "dragonfly", "flywheels", "HumanMotorResonance",
  "periwinkles", "pm10", "sandhoppers", "speed.wind", "speed.wind2", "spikes", "temp.wind",
  "zebrafish"
)
names(sets) <- sets
sets[["texas-wind"]] <- "wind"

# The shortest text that reads back as the same double.
number_text <- function(x) {
  text <- sprintf("%.15g", x)
  inexact <- !is.na(x) & suppressWarnings(as.numeric(text)) != x
  text[inexact] <- sprintf("%.17g", x[inexact])
  text
}

column_json <- function(x) {
  text <- if (is.numeric(x)) number_text(as.numeric(x)) else encodeString(as.character(x), quote = '"')
  text[is.na(x)] <- "null"
  paste0("[", paste(text, collapse = ","), "]")
}

export <- function(name, frame) {
  fields <- sprintf('"%s":%s', names(frame), vapply(frame, column_json, ""))
  path <- file.path("packages", "datasets", "data", paste0(name, ".json"))
  writeLines(c("{", paste(fields, collapse = ",\n"), "}"), path)
}

for (name in names(sets)) {
  loaded <- new.env()
  data(list = sets[[name]], package = "NPCirc", envir = loaded)
  export(name, loaded[[sets[[name]]]])
}

# The simulated sample behind the console output in Oliveira (2013), section 4.2.2.
set.seed(1)
export("oliveira-m11-sample", list(angle = as.numeric(NPCirc::rcircmix(500, model = 11))))
