needs("SuppDists")

# Its exact range, with at most `size` blocks. The answer is the last value of the statistic that is accepted.
blocks <- lapply(c(30, 15, 8), function(most) 2:min(most, size))
k <- rep(rep(3:5, lengths(blocks)), each = length(given))
b <- rep(unlist(blocks), each = length(given))

work <- function() SuppDists::qFriedman(given, k, b, lower.tail = FALSE)
