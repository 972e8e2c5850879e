each <- rep(seq_len(size), each = size) + rep(seq_len(size), size) + 1
m <- rep(rep(seq_len(size), each = size), each * length(given))
n <- rep(rep(seq_len(size), size), each * length(given))
s <- rep(sequence(each) - 1, each = length(given))

work <- function() qhyper(given, m, n, s)
