import { dto, field } from 'neuron-mvc';

// A route that names one of these sends its fields and no others, whatever the action returns.

export class Author extends dto({ id: field.integer(), name: field.string() }) {}

export class IssuedToken extends dto({ token: field.string(), expiresAt: field.dateTime() }) {}

export class ListedPost extends dto({
  id: field.integer(),
  title: field.string(),
  summary: field.string().nullable(),
  cover: field.string().nullable().description('The name of an image under /covers/.'),
  author: field.dto(Author),
  tags: field.array(field.object({ name: field.string() })),
  commentsCount: field.integer(),
  createdAt: field.dateTime(),
  updatedAt: field.dateTime(),
}) {}

export class FullPost extends ListedPost.extend({
  body: field.string().description('Markdown, as its author typed it.'),
}) {}

export class PostPage extends dto({
  page: field.integer(),
  pages: field.integer(),
  total: field.integer(),
  collection: field.array(field.dto(ListedPost)),
}) {}
