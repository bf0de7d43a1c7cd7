# yaml-language-server: $schema=../schemas/routes.json
# Pages stay in the page cache until app/listeners/forget-pages.ts invalidates their tag.
caching:
  - &until_any_post_changes { ttl: 300, tags: [posts] }
  - &until_the_post_changes { ttl: 300, tags: ["post:{id}"] }

routes:
  home: { route: /, controller: HomeController@index, cache: *until_any_post_changes }
  feed: { route: /feed.xml, controller: FeedController@index, cache: *until_any_post_changes }
  about: { route: /about, view: about, cache: 3600 }
  cover: { route: "/covers/{name}", controller: CoverController@show }

  posts:
    resource: posts
    actions:
      index: { request: post_query, cache: *until_any_post_changes }
      show: { request: paging, cache: *until_the_post_changes }
      new: { filters: [auth] }
      create: { filters: [auth, write_limit], request: PostForm, form: new }
      edit: { filters: [auth, own-post] }
      update: { filters: [auth, write_limit, own-post], request: PostForm, form: edit }
      destroy: { filters: [auth, write_limit, own-post] }

  post_events: { route: "/posts/{id}/events", live: "post:{id}" }

  comments:
    prefix: /posts/{id}/comments
    filters: [auth, write_limit]
    routes:
      comment_create:
        route: /
        method: POST
        controller: CommentController@create
        request: comment_form
        form: PostController@show
      comment_destroy:
        route: /{comment}
        method: DELETE
        controller: CommentController@destroy

  sign_up: { route: /sign-up, controller: RegistrationController@new }
  sign_up_submit:
    route: /sign-up
    method: POST
    controller: RegistrationController@create
    filters: [login_limit]
    request: sign_up
    form: new
  sign_in: { route: /sign-in, controller: SessionController@new }
  sign_in_submit:
    route: /sign-in
    method: POST
    controller: SessionController@create
    filters: [login_limit]
    request: sign_in
    form: new
  sign_out: { route: /sign-out, method: POST, controller: SessionController@destroy }

  api:
    prefix: /api
    filters: [api_limit]
    routes:
      api_user_create:
        description: Open an account
        route: /users
        method: POST
        controller: Api/UserController@create
        filters: [login_limit]
        request: sign_up
        responses: { 201: Author }
      api_token_create:
        description: Exchange an email address and a password for a token
        route: /tokens
        method: POST
        controller: Api/TokenController@create
        filters: [login_limit]
        request: sign_in
        responses: { 201: IssuedToken }
      api_token_destroy:
        description: Revoke all your tokens
        route: /tokens
        method: DELETE
        controller: Api/TokenController@destroy
        filters: [bearer]
      api_posts:
        resource: api/posts
        route: /posts
        except: [new, edit]
        actions:
          index:
            description: List the posts, newest first
            request: post_query
            responses: { 200: PostPage }
            cache: *until_any_post_changes
          show:
            description: Read a post
            responses: { 200: FullPost }
            cache: *until_the_post_changes
          create:
            description: Publish a post
            filters: [bearer]
            request: PostDraft
            responses: { 201: FullPost }
          update:
            description: Replace the text and tags of a post of yours
            method: PUT
            filters: [bearer, own-post]
            request: PostDraft
            responses: { 200: FullPost }
          destroy:
            description: Delete a post of yours, with its comments
            filters: [bearer, own-post]
