routes:
  fortunes: { route: /fortunes, controller: BenchController@fortunes }
