# Rscript scripts/freeze_r.R > tests/frozen/r.csv
# Rscript scripts/freeze_r.R conventions > tests/frozen/conventions/coin.csv
# Exact p-values from R's packages on seeded tied data, or coin's side of the differences in docs/statistics.md, so that the tests need no R.
suppressPackageStartupMessages({library(coin); library(exactRankTests); library(kSamples)})

conventions <- function() {
  samples <- read.csv("tests/frozen/conventions/samples.csv")
  s <- setNames(lapply(strsplit(samples$values, " "), as.numeric), samples$name)
  coined <- function(test, x, y, ...) {
    data <- data.frame(value = c(x, y), group = factor(rep(1:2, c(length(x), length(y)))))
    test(value ~ group, data, distribution = "exact", ...)
  }
  tied <- function(test, ...) coined(test, s$tied_x, s$tied_y, ...)
  linear <- function(result) statistic(result, "linear")
  by_median <- function(x, y, ...) pvalue(coined(median_test, x, y, alternative = "less", ...))
  zeros <- 0 * s$differences
  values <- suppressWarnings(list(
    "mood_test two-sided" = pvalue(coined(mood_test, s$x, s$y[1:4])),
    "wilcox_test tied" = pvalue(tied(wilcox_test, alternative = "less")),
    "wilcoxsign_test zeros" = pvalue(wilcoxsign_test(s$differences ~ zeros, distribution = "exact")),
    "savage_test statistic" = linear(coined(savage_test, s$x, s$y)),
    "savage_test tied statistic" = linear(tied(savage_test)),
    "savage_test averaged statistic" = linear(tied(savage_test, ties.method = "average-scores")),
    "median_test even" = by_median(s$x, s$even_y),
    "median_test even statistic" = linear(coined(median_test, s$x, s$even_y)),
    "median_test odd" = by_median(s$y, s$x),
    "median_test odd 1" = by_median(s$y, s$x, mid.score = "1"),
    "median_test low tie" = by_median(s$tied_x, s$low_tie_y),
    "median_test low tie 1" = by_median(s$tied_x, s$low_tie_y, mid.score = "1"),
    "median_test high tie" = by_median(s$tied_x, s$high_tie_y),
    "median_test high tie 1" = by_median(s$tied_x, s$high_tie_y, mid.score = "1"),
    "mood_test tied statistic" = linear(tied(mood_test)),
    "mood_test averaged statistic" = linear(tied(mood_test, ties.method = "average-scores")),
    "oneway_test" = pvalue(tied(oneway_test))
  ))
  source <- sprintf("R %s with coin %s", getRversion(), packageVersion("coin"))
  cat("source,call,value\n", sprintf("%s,%s,%.15g\n", source, names(values), sapply(values, as.numeric)), sep = "")
}
if ("conventions" %in% commandArgs(TRUE)) {
  conventions()
  quit()
}

set.seed(1951)
cat("source,name,option,alternative,samples,pvalue\n")
row <- function(source, name, option, alternative, samples, p) {
  cat(source, name, option, alternative, paste(sapply(samples, paste, collapse = " "), collapse = ";"),
      sprintf("%.15g\n", as.numeric(p)), sep = ",")
}

for (sizes in list(c(5, 9), c(11, 7), c(12, 14))) {
  x <- sample(12, sizes[1], TRUE)
  y <- sample(3:16, sizes[2], TRUE)
  data <- data.frame(value = c(x, y), group = factor(rep(1:2, sizes)))
  coined <- function(test, alternative, ...) pvalue(test(value ~ group, data, distribution = "exact", alternative = alternative, ...))
  a <- sample(9, sum(sizes), TRUE)
  b <- sample(2:10, sum(sizes), TRUE)
  for (side in c("less", "greater")) {
    two <- function(source, name, p, option = "") row(source, name, option, side, list(x, y), p)
    two("coin", "mann-whitney", coined(wilcox_test, side))
    two("coin", "pitman", coined(oneway_test, side))
    two("coin", "ansari-bradley", coined(ansari_test, side))
    two("coin", "mood", coined(mood_test, side))
    two("coin", "median", coined(median_test, side))
    two("coin", "linear-rank", coined(normal_test, side), "scores=van-der-waerden")
    two("coin", "linear-rank", coined(klotz_test, side), "scores=klotz")
    two("coin", "linear-rank", coined(savage_test, side, ties.method = "average-scores"), "scores=savage")
    two("exactRankTests", "mann-whitney", wilcox.exact(x, y, side, exact = TRUE)$p.value)
    two("exactRankTests", "pitman", perm.test(x, y, alternative = side, exact = TRUE)$p.value)
    two("stats", "ks-two-sample", ks.test(x, y, alternative = side, exact = TRUE)$p.value)
    signed <- function(zeros) pvalue(wilcoxsign_test(a ~ b, distribution = "exact", alternative = side, zero.method = zeros))
    row("coin", "signed-rank", "zeros=pratt", side, list(a, b), signed("Pratt"))
    row("coin", "signed-rank", "zeros=drop", side, list(a, b), signed("Wilcoxon"))
    row("exactRankTests", "signed-rank", "", side, list(a, b), wilcox.exact(a, b, side, paired = TRUE, exact = TRUE)$p.value)
  }
  row("coin", "pitman", "", "two-sided", list(x, y), coined(oneway_test, "two.sided"))
  row("stats", "ks-two-sample", "", "two-sided", list(x, y), ks.test(x, y, exact = TRUE)$p.value)
}
for (sizes in list(c(4, 5, 6), c(3, 3, 7), c(3, 3, 2, 4))) {
  groups <- lapply(seq_along(sizes), function(k) sample(k + 0:5, sizes[k], TRUE))
  row("kSamples", "kruskal-wallis", "", "two-sided", groups, qn.test(groups, test = "KW", method = "exact", Nsim = 1e7)$qn[[3]])
}
