system:
  plugins: [jobs]
jobs:
  lease: 2
  poll_interval: 0.1
logging:
  destination: stderr
  format: plain
