system:
  plugins: [jobs]
