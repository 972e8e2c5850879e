# Rscript peers.R WORK SIZE, with the work's numbers on standard input.
# Prints the seconds, the peak memory in bytes and then the answers. Exits 3 if a package is missing.
arguments <- commandArgs(trailingOnly = TRUE)
size <- as.integer(arguments[2])
input <- file("stdin")
given <- scan(input, quiet = TRUE)
close(input)

needs <- function(package) if (!requireNamespace(package, quietly = TRUE)) quit(status = 3)
pairs <- do.call(rbind, lapply(seq_len(size), function(m) cbind(m, m:size)))

work <- switch(arguments[1],
  # Largest sizes first, so that R allocates its table of counts once and keeps it.
  qwilcox = {
    rows <- rev(rep(seq_len(nrow(pairs)), each = length(given)))
    function() rev(qwilcox(rev(given), pairs[rows, 1], pairs[rows, 2]))
  },
  # The levels of one n together, so that R counts each distribution once.
  qsignrank = function() qsignrank(given, rep(seq_len(size), each = length(given))),
  qsmirnov = function() c(apply(pairs, 1, function(sizes) suppressWarnings(qsmirnov(1 - given, sizes)))),
  kSamples = {
    needs("kSamples")
    groups <- split(given, rep(1:3, each = size))
    function() kSamples::qn.test(groups, test = "KW", method = "exact", Nsim = 1e8)$qn[[3]]
  },
  coin = {
    needs("coin")
    data <- data.frame(value = given, group = gl(2, size))
    function() coin::pvalue(coin::wilcox_test(value ~ group, data, distribution = "exact", alternative = "less"))
  }
)
seconds <- system.time(answers <- work())[["elapsed"]]
status <- if (file.exists("/proc/self/status")) grep("^VmHWM", readLines("/proc/self/status"), value = TRUE) else "0"
cat(seconds, 1024 * as.numeric(gsub("\\D", "", status)), sprintf("%.17g", as.numeric(answers)), sep = "\n")
