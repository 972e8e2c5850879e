needs("kSamples")

work <- switch(name,
  # One distribution for all the levels of a cell. The answer is the least value whose tail passes the level.
  djt = {
    cells <- expand.grid(third = seq_len(size), second = seq_len(size), first = seq_len(size))[3:1]
    cells <- as.matrix(subset(cells, first <= second & second <= third))
    function() c(apply(cells, 1, function(sizes) {
      top <- (sum(sizes)^2 - sum(sizes^2)) / 2
      findInterval(given * (1 + 1e-12), cumsum(kSamples::djt(0:top, sizes)))
    }))
  },
  jt.test = {
    groups <- split(given, rep(1:3, c(size - 1, size, size)))
    function() kSamples::jt.test(groups, method = "exact", Nsim = 1e8)$JT[[5]]
  }
)
