"""What every floor uses: reading arguments, printing numbers, files, threads and memory."""
