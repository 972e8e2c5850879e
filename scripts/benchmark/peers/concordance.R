needs("kSamples")
cells <- expand.grid(third = seq_len(size), second = seq_len(size), first = seq_len(size))[3:1]
cells <- as.matrix(subset(cells, first <= second & second <= third))

# One distribution for all the levels of a cell. The answer is the least value whose tail passes the level.
work <- function() c(apply(cells, 1, function(sizes) {
  top <- (sum(sizes)^2 - sum(sizes^2)) / 2
  findInterval(given * (1 + 1e-12), cumsum(kSamples::djt(0:top, sizes)))
}))
