"""What every layer uses: reading arguments, printing numbers, files, threads and memory."""
