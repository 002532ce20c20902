# Tables from other tools' simulators: Rscript simulators.R FOLDER FIRST_SEED DRAWS [peers]
# Writes each table, and in links.csv its true edges and, if asked, those that the peers find.
suppressMessages({
  library(huge)
  library(qgraph)
})
# huge collects garbage after every step, which would take nearly all of this script's time.
unlockBinding("gc", baseenv())
assign("gc", function(...) invisible(NULL), baseenv())
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[1]
seeds <- as.integer(arguments[2]) + seq_len(as.integer(arguments[3])) - 1
with_peers <- length(arguments) > 3

huge_by <- function(criterion) {
  function(x) {
    path <- huge(huge.npn(x, verbose = FALSE), method = "mb", nlambda = 20, verbose = FALSE)
    huge.select(path, criterion = criterion, verbose = FALSE)$refit
  }
}
for_genes <- list("huge, RIC" = huge_by("ric"), "huge, StARS" = huge_by("stars"))
centred_log_ratios <- function(x) log(x + 1) - rowMeans(log(x + 1))
for_taxa <- lapply(for_genes, function(peer) function(x) peer(centred_log_ratios(x)))
for_answers <- list(
  EBICglasso = function(x) EBICglasso(cor(x), nrow(x)),
  ggmModSelect = function(x) ggmModSelect(cor(x), nrow(x), stepwise = FALSE, verbose = FALSE)$graph
)

links <- NULL
record <- function(kind, setting, seed, x, truth, peers) {
  table <- paste(kind, setting, seed, sep = "_")
  colnames(x) <- paste0("V", seq_len(ncol(x)))
  write.csv(x, file.path(folder, paste0(table, ".csv")), row.names = FALSE)
  graphs <- c(list(truth = truth), if (with_peers) lapply(peers, function(peer) peer(x)))
  for (method in names(graphs)) {
    graph <- as.matrix(graphs[[method]]) != 0
    ends <- which(upper.tri(graph) & (graph | t(graph)), arr.ind = TRUE)
    # The row without ends records that the method ran, even if it found nothing.
    found <- data.frame(table, method, source = c(NA, ends[, 1]), target = c(NA, ends[, 2]))
    links <<- rbind(links, found)
  }
}

# The partial correlations among the 25 personality items of psych's bfi.
items <- na.omit(psych::bfi[, 1:25])
network <- ggmModSelect(cor(items), nrow(items), stepwise = FALSE, verbose = FALSE)$graph
answers <- function(n) MASS::mvrnorm(n, rep(0, 25), cov2cor(solve(diag(25) - network)))

# An Ising model of yes or no answers on the same network, drawn by Gibbs sampling.
symptoms <- function(n) {
  x <- matrix(sample(c(-1, 1), n * 25, replace = TRUE), n)
  for (k in rep(1:25, 100)) x[, k] <- 2 * (runif(n) < plogis(2 * x %*% network[, k])) - 1
  x
}

# Reads of taxa whose log amounts are `z`, at depths that vary about tenfold.
reads <- function(z) {
  amounts <- exp(sweep(z, 2, rnorm(ncol(z)), "+"))
  t(apply(amounts, 1, function(x) rmultinom(1, round(rlnorm(1, 9, 0.6)), x)))
}

for (seed in seeds) {
  set.seed(seed)
  for (graph in c("band", "cluster", "hub", "random", "scale-free")) {
    for (size in list(c(100, 50), c(200, 150), c(2000, 50))) {
      drawn <- huge.generator(size[1], size[2], graph, verbose = FALSE)
      setting <- paste(graph, size[1], "x", size[2])
      record("genes", setting, seed, drawn$data, drawn$theta, for_genes)
    }
  }
  for (n in c(200, 600, 2500)) {
    record("questionnaires", paste("continuous", n), seed, answers(n), network, for_answers)
    five <- apply(answers(n), 2, function(x) findInterval(x, sort(rnorm(4, sd = 0.8))))
    record("questionnaires", paste("five answers", n), seed, five, network, for_answers)
  }
  for (n in c(500, 2000)) {
    record("symptoms", paste("Ising", n), seed, symptoms(n), network, for_answers)
  }
  for (graph in c("band", "hub", "random")) {
    drawn <- huge.generator(200, 60, graph, verbose = FALSE)
    record("taxa", paste(graph, "200 x 60"), seed, reads(drawn$data), drawn$theta, for_taxa)
  }
}
write.csv(links, file.path(folder, "links.csv"), row.names = FALSE)
