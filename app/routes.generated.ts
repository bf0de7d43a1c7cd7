// Written by `neuron types` from the routes and requests. Do not edit.
// biome-ignore-all format: generated
import type {} from 'neuron-mvc';
import type {} from 'neuron-mvc/files';
import type {} from 'neuron-mvc/live';

declare module 'neuron-mvc' {
  interface Routes {
    home: {
      helper: 'home';
      params: Record<never, never>;
    };
    feed: {
      helper: 'feed';
      params: Record<never, never>;
    };
    about: {
      helper: 'about';
      params: Record<never, never>;
    };
    cover: {
      helper: 'cover';
      params: { name: string };
    };
    post_index: {
      helper: 'postIndex';
      params: Record<never, never>;
      fields: PostQueryFields;
    };
    post_new: {
      helper: 'postNew';
      params: Record<never, never>;
    };
    post_create: {
      helper: 'postCreate';
      params: Record<never, never>;
      schema: typeof import('./dtos/post-input.js').PostForm;
    };
    post_show: {
      helper: 'postShow';
      params: { id: string };
      fields: PagingFields;
    };
    post_edit: {
      helper: 'postEdit';
      params: { id: string };
    };
    post_update: {
      helper: 'postUpdate';
      params: { id: string };
      schema: typeof import('./dtos/post-input.js').PostForm;
    };
    post_destroy: {
      helper: 'postDestroy';
      params: { id: string };
    };
    post_events: {
      helper: 'postEvents';
      params: { id: string };
    };
    comment_create: {
      helper: 'commentCreate';
      params: { id: string };
      fields: CommentFormFields;
    };
    comment_destroy: {
      helper: 'commentDestroy';
      params: { id: string; comment: string };
    };
    sign_up: {
      helper: 'signUp';
      params: Record<never, never>;
    };
    sign_up_submit: {
      helper: 'signUpSubmit';
      params: Record<never, never>;
      fields: SignUpFields;
    };
    sign_in: {
      helper: 'signIn';
      params: Record<never, never>;
    };
    sign_in_submit: {
      helper: 'signInSubmit';
      params: Record<never, never>;
      fields: SignInFields;
    };
    sign_out: {
      helper: 'signOut';
      params: Record<never, never>;
    };
    api_user_create: {
      helper: 'apiUserCreate';
      params: Record<never, never>;
      fields: SignUpFields;
    };
    api_token_create: {
      helper: 'apiTokenCreate';
      params: Record<never, never>;
      fields: SignInFields;
    };
    api_token_destroy: {
      helper: 'apiTokenDestroy';
      params: Record<never, never>;
    };
    api_post_index: {
      helper: 'apiPostIndex';
      params: Record<never, never>;
      fields: PostQueryFields;
    };
    api_post_create: {
      helper: 'apiPostCreate';
      params: Record<never, never>;
      schema: typeof import('./dtos/post-input.js').PostDraft;
    };
    api_post_show: {
      helper: 'apiPostShow';
      params: { id: string };
    };
    api_post_update: {
      helper: 'apiPostUpdate';
      params: { id: string };
      schema: typeof import('./dtos/post-input.js').PostDraft;
    };
    api_post_destroy: {
      helper: 'apiPostDestroy';
      params: { id: string };
    };
  }
}

export type PostQueryFields = {
  readonly page: number;
  readonly tag?: string | null;
};

export type PagingFields = {
  readonly page: number;
};

export type CommentFormFields = {
  readonly body: string;
};

export type SignUpFields = {
  readonly name: string;
  readonly email: string;
  readonly password: string;
};

export type SignInFields = {
  readonly email: string;
  readonly password: string;
};

/** An error here means that a route names an action that does not exist. */
export type Actions = [
  InstanceType<typeof import('./controllers/home-controller.js').HomeController>['index'],
  InstanceType<typeof import('./controllers/feed-controller.js').FeedController>['index'],
  InstanceType<typeof import('./controllers/cover-controller.js').CoverController>['show'],
  InstanceType<typeof import('./controllers/post-controller.js').PostController>['index'],
  InstanceType<typeof import('./controllers/post-controller.js').PostController>['new'],
  InstanceType<typeof import('./controllers/post-controller.js').PostController>['create'],
  InstanceType<typeof import('./controllers/post-controller.js').PostController>['show'],
  InstanceType<typeof import('./controllers/post-controller.js').PostController>['edit'],
  InstanceType<typeof import('./controllers/post-controller.js').PostController>['update'],
  InstanceType<typeof import('./controllers/post-controller.js').PostController>['destroy'],
  InstanceType<typeof import('./controllers/comment-controller.js').CommentController>['create'],
  InstanceType<typeof import('./controllers/comment-controller.js').CommentController>['destroy'],
  InstanceType<typeof import('./controllers/registration-controller.js').RegistrationController>['new'],
  InstanceType<typeof import('./controllers/registration-controller.js').RegistrationController>['create'],
  InstanceType<typeof import('./controllers/session-controller.js').SessionController>['new'],
  InstanceType<typeof import('./controllers/session-controller.js').SessionController>['create'],
  InstanceType<typeof import('./controllers/session-controller.js').SessionController>['destroy'],
  InstanceType<typeof import('./controllers/api/user-controller.js').UserController>['create'],
  InstanceType<typeof import('./controllers/api/token-controller.js').TokenController>['create'],
  InstanceType<typeof import('./controllers/api/token-controller.js').TokenController>['destroy'],
  InstanceType<typeof import('./controllers/api/post-controller.js').PostController>['index'],
  InstanceType<typeof import('./controllers/api/post-controller.js').PostController>['create'],
  InstanceType<typeof import('./controllers/api/post-controller.js').PostController>['show'],
  InstanceType<typeof import('./controllers/api/post-controller.js').PostController>['update'],
  InstanceType<typeof import('./controllers/api/post-controller.js').PostController>['destroy'],
];
