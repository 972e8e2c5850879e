# P(sum of d^2 <= s) for every even s, by the routine behind cor.test, which is exact to n = 9.
tails <- function(n) sapply(seq(0, (n^3 - n) / 3, 2), function(s) .Call(stats:::C_pRho, s + 2, n, TRUE))
work <- function() unlist(lapply(4:size, tails))
