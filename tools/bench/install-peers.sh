#!/usr/bin/env bash
# Installs R and the peers that the benchmarks run, on Debian or Ubuntu. Needs root.
set -euo pipefail
apt-get update -qq
# These come built; the rest are compiled from CRAN.
apt-get install -y -qq r-base-dev r-cran-{circular,clue,jsonlite,misc3d,plotrix,rcpp,rcpparmadillo,rgl,shape,slam}
Rscript -e 'if (!nzchar(system.file(package = "NPCirc"))) install.packages("NPCirc")' -e 'library(NPCirc)'
Rscript -e 'if (!nzchar(system.file(package = "movMF"))) install.packages("movMF")' -e 'library(movMF)'
