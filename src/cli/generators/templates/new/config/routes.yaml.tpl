[%= schemaLine('routes') %]
routes:
  home:
    route: /
    controller: HomeController@index
