// Written by `neuron types` from the routes and requests. Do not edit.
// biome-ignore-all format: generated
import type {} from 'neuron-mvc';

declare module 'neuron-mvc' {
  interface Routes {
    user_register: {
      helper: 'userRegister';
      params: Record<never, never>;
      fields: NewUserFields;
    };
    user_login: {
      helper: 'userLogin';
      params: Record<never, never>;
      fields: CredentialsFields;
    };
    tag_index: {
      helper: 'tagIndex';
      params: Record<never, never>;
    };
    profile_show: {
      helper: 'profileShow';
      params: { username: string };
    };
    article_index: {
      helper: 'articleIndex';
      params: Record<never, never>;
      fields: ArticleSearchFields;
    };
    article_show: {
      helper: 'articleShow';
      params: { slug: string };
    };
    comment_index: {
      helper: 'commentIndex';
      params: { slug: string };
    };
    user_show: {
      helper: 'userShow';
      params: Record<never, never>;
    };
    user_update: {
      helper: 'userUpdate';
      params: Record<never, never>;
      fields: UserChangesFields;
    };
    profile_follow: {
      helper: 'profileFollow';
      params: { username: string };
    };
    profile_unfollow: {
      helper: 'profileUnfollow';
      params: { username: string };
    };
    article_feed: {
      helper: 'articleFeed';
      params: Record<never, never>;
      fields: ArticleFeedFields;
    };
    article_create: {
      helper: 'articleCreate';
      params: Record<never, never>;
      fields: NewArticleFields;
    };
    article_update: {
      helper: 'articleUpdate';
      params: { slug: string };
      fields: ArticleChangesFields;
    };
    article_destroy: {
      helper: 'articleDestroy';
      params: { slug: string };
    };
    article_favorite: {
      helper: 'articleFavorite';
      params: { slug: string };
    };
    article_unfavorite: {
      helper: 'articleUnfavorite';
      params: { slug: string };
    };
    comment_create: {
      helper: 'commentCreate';
      params: { slug: string };
      fields: NewCommentFields;
    };
    comment_destroy: {
      helper: 'commentDestroy';
      params: { slug: string; id: string };
    };
  }
}

export type NewUserFields = {
  readonly user: {
    readonly username: string;
    readonly email: string;
    readonly password: string;
  };
};

export type CredentialsFields = {
  readonly user: {
    readonly email: string;
    readonly password: string;
  };
};

export type ArticleSearchFields = {
  readonly tag?: string | null;
  readonly author?: string | null;
  readonly favorited?: string | null;
  readonly limit: number;
  readonly offset: number;
};

export type UserChangesFields = {
  readonly user: {
    readonly username?: string;
    readonly email?: string;
    readonly password?: string;
    readonly bio?: string | null;
    readonly image?: string | null;
  };
};

export type ArticleFeedFields = {
  readonly limit: number;
  readonly offset: number;
};

export type NewArticleFields = {
  readonly article: {
    readonly title: string;
    readonly description: string;
    readonly body: string;
    readonly tagList: readonly string[];
  };
};

export type ArticleChangesFields = {
  readonly article: {
    readonly title?: string;
    readonly description?: string;
    readonly body?: string;
    readonly tagList?: readonly string[];
  };
};

export type NewCommentFields = {
  readonly comment: {
    readonly body: string;
  };
};

/** An error here means that a route names an action that does not exist. */
export type Actions = [
  InstanceType<typeof import('./controllers/user-controller.js').UserController>['register'],
  InstanceType<typeof import('./controllers/user-controller.js').UserController>['login'],
  InstanceType<typeof import('./controllers/tag-controller.js').TagController>['index'],
  InstanceType<typeof import('./controllers/profile-controller.js').ProfileController>['show'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['index'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['show'],
  InstanceType<typeof import('./controllers/comment-controller.js').CommentController>['index'],
  InstanceType<typeof import('./controllers/user-controller.js').UserController>['show'],
  InstanceType<typeof import('./controllers/user-controller.js').UserController>['update'],
  InstanceType<typeof import('./controllers/profile-controller.js').ProfileController>['follow'],
  InstanceType<typeof import('./controllers/profile-controller.js').ProfileController>['unfollow'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['feed'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['create'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['update'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['destroy'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['favorite'],
  InstanceType<typeof import('./controllers/article-controller.js').ArticleController>['unfavorite'],
  InstanceType<typeof import('./controllers/comment-controller.js').CommentController>['create'],
  InstanceType<typeof import('./controllers/comment-controller.js').CommentController>['destroy'],
];
