import { column, type Schema } from 'neuron-mvc/orm';

export async function up(schema: Schema): Promise<void> {
  await schema.createTable('secrets', {
    id: column.id(),
    name: column.string().unique(),
    value: column.string(),
  });

  await schema.createTable('tags', {
    id: column.id(),
    name: column.string(100).unique(),
  });

  await schema.createTable('users', {
    id: column.id(),
    username: column.string(100).unique(),
    email: column.string().unique(),
    password: column.string(),
    bio: column.text().nullable(),
    image: column.text().nullable(),
    created_at: column.datetime(),
    updated_at: column.datetime(),
  });

  await schema.createTable('articles', {
    id: column.id(),
    slug: column.string().unique(),
    title: column.string(),
    description: column.text(),
    body: column.text(),
    author_id: column.integer().references('users'),
    created_at: column.datetime(),
    updated_at: column.datetime(),
  });

  await schema.createTable('comments', {
    id: column.id(),
    body: column.text(),
    article_id: column.integer().references('articles', { onDelete: 'cascade' }),
    author_id: column.integer().references('users'),
    created_at: column.datetime(),
    updated_at: column.datetime(),
  });

  await schema.createTable('article_tag', {
    article_id: column.integer().primary().references('articles', { onDelete: 'cascade' }),
    tag_id: column.integer().primary().index().references('tags', { onDelete: 'cascade' }),
  });

  await schema.createTable('favorites', {
    article_id: column.integer().primary().references('articles', { onDelete: 'cascade' }),
    user_id: column.integer().primary().index().references('users', { onDelete: 'cascade' }),
  });

  await schema.createTable('follows', {
    followed_id: column.integer().primary().references('users', { onDelete: 'cascade' }),
    follower_id: column.integer().primary().index().references('users', { onDelete: 'cascade' }),
  });
}

export async function down(schema: Schema): Promise<void> {
  await schema.dropTable('follows');
  await schema.dropTable('favorites');
  await schema.dropTable('article_tag');
  await schema.dropTable('comments');
  await schema.dropTable('articles');
  await schema.dropTable('users');
  await schema.dropTable('tags');
  await schema.dropTable('secrets');
}
