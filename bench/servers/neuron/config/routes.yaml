routes:
  user: { route: "/users/{id}", controller: BenchController@user }
  sign_up: { route: /users, method: POST, controller: BenchController@signUp, request: sign_up }
  table: { route: /table, controller: BenchController@table }
  changing: { route: /changing, controller: BenchController@changing }
  cached: { route: /cached, controller: BenchController@table, cache: 3600 }
  guide: { route: /guide, controller: BenchController@guide }
  limited: { route: "/limited/{id}", controller: BenchController@user, filter: rate_limit }
  churn: { route: "/churn/{id}", controller: BenchController@user, filter: rate_limit, cache: 3600 }
