system:
  plugins: [live]

live:
  max_streams_per_client: 10000 # all come from one address
  recheck: 3600 # the benchmark's clients do not reconnect
