# R's huge on a CSV file: Rscript huge.R DATA.csv. Prints what workloads.py prints.
suppressMessages(library(huge))
choose <- function(x) {
  path <- huge(huge.npn(x, verbose = FALSE), method = "mb", verbose = FALSE)
  huge.select(path, verbose = FALSE)$refit
}
data <- as.matrix(read.csv(commandArgs(trailingOnly = TRUE)[1]))
invisible(choose(head(data, 200)[, 1:5]))
seconds <- system.time(graph <- as.matrix(choose(data)))[["elapsed"]]
ends <- which(upper.tri(graph) & (graph + t(graph)) != 0, arr.ind = TRUE) - 1
edges <- paste(sprintf("[%d, %d]", ends[, 1], ends[, 2]), collapse = ", ")
cat(sprintf('{"start": 0, "seconds": %f, "edges": [%s]}\n', seconds, edges))
