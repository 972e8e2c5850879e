# Rscript scripts/freeze_r.R > tests/data/frozen_r.csv
# Exact p-values from R's packages on seeded tied data, so that the tests need no R.
suppressPackageStartupMessages({library(coin); library(exactRankTests); library(kSamples)})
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
