# Rscript scripts/freeze_base_r.R > tests/frozen/conventions/r.csv
# The current R's side of the differences in docs/statistics.md, so that the tests need no R.
stopifnot(getRversion() >= "4.6")
samples <- read.csv("tests/frozen/conventions/samples.csv")
s <- setNames(lapply(strsplit(samples$values, " "), as.numeric), samples$name)
values <- suppressWarnings(list(
  "qwilcox" = qwilcox(0.025, 8, 10),
  "qwilcox at equality" = qwilcox(0.05, 3, 3),
  "qsignrank" = qsignrank(0.025, 12),
  "qsmirnov" = qsmirnov(0.95, c(6, 8)),
  "binom.test" = binom.test(10, 20, 0.3)$p.value,
  "wilcox.test tied" = wilcox.test(s$tied_x, s$tied_y)$p.value,
  "ks.test tied" = ks.test(s$tied_x, s$tied_y)$p.value,
  "wilcox.test statistic" = wilcox.test(s$differences)$statistic,
  "wilcox.test decimals statistic" = wilcox.test(s$before, s$after, paired = TRUE)$statistic,
  "mood.test tied z" = mood.test(s$tied_x, s$tied_y)$statistic,
  "wilcox.test tied less" = wilcox.test(s$tied_x, s$tied_y, alternative = "less")$p.value,
  "wilcox.test tied from 50" = wilcox.test(rep(s$tied_x, 8), s$tied_y)$p.value,
  "wilcox.test zeros" = wilcox.test(s$differences)$p.value,
  "wilcox.test zeros normal" = wilcox.test(s$differences, exact = FALSE)$p.value
))
cat("source,call,value\n", sprintf("R %s,%s,%.15g\n", getRversion(), names(values), sapply(values, as.numeric)), sep = "")
