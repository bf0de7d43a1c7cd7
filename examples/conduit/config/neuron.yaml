requests:
  error_status: 422

# Front ends live on other hosts. They send a token and no cookie, so any of them may call.
cors:
  origins: ["*"]

conduit:
  contract: 1 # of RealWorld's two; the README has the differences
  token_days: 30
