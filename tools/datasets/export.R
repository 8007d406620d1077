# Writes columns as a JSON file under packages/datasets/data. The importers beside it source this.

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
