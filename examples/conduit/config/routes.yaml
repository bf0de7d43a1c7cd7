routes:
  api:
    prefix: /api
    allow_cross_site: true
    routes:
      user_register:
        route: /users
        method: POST
        controller: UserController@register
        request: new_user
      user_login:
        route: /users/login
        method: POST
        controller: UserController@login
        request: credentials
      tag_index:
        route: /tags
        controller: TagController@index

      anyone:
        filters: [token]
        routes:
          profile_show:
            route: /profiles/{username}
            controller: ProfileController@show
          article_index:
            route: /articles
            controller: ArticleController@index
            request: article_search
          article_show:
            route: /articles/{slug}
            controller: ArticleController@show
          comment_index:
            route: /articles/{slug}/comments
            controller: CommentController@index

      members:
        filters: [token, signed-in]
        routes:
          user_show:
            route: /user
            controller: UserController@show
          user_update:
            route: /user
            method: PUT
            controller: UserController@update
            request: user_changes

          profile_follow:
            route: /profiles/{username}/follow
            method: POST
            controller: ProfileController@follow
          profile_unfollow:
            route: /profiles/{username}/follow
            method: DELETE
            controller: ProfileController@unfollow

          article_feed:
            route: /articles/feed
            controller: ArticleController@feed
            request: article_feed
          article_create:
            route: /articles
            method: POST
            controller: ArticleController@create
            request: new_article
          article_update:
            route: /articles/{slug}
            method: PUT
            controller: ArticleController@update
            request: article_changes
          article_destroy:
            route: /articles/{slug}
            method: DELETE
            controller: ArticleController@destroy
          article_favorite:
            route: /articles/{slug}/favorite
            method: POST
            controller: ArticleController@favorite
          article_unfavorite:
            route: /articles/{slug}/favorite
            method: DELETE
            controller: ArticleController@unfavorite

          comment_create:
            route: /articles/{slug}/comments
            method: POST
            controller: CommentController@create
            request: new_comment
          comment_destroy:
            route: /articles/{slug}/comments/{id}
            method: DELETE
            controller: CommentController@destroy
