# Writes ProteinsAAA, of the CRAN package CircNNTSR, to packages/datasets/data. Run from the
# repository root: Rscript tools/datasets/export-circnntsr.R
source("tools/datasets/export.R")

data("ProteinsAAA", package = "CircNNTSR")
export("ProteinsAAA", list(phi = ProteinsAAA$V1, psi = ProteinsAAA$V2))
