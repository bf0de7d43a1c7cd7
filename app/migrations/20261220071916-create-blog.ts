import { column, type Schema } from 'neuron-mvc/orm';

export async function up(schema: Schema): Promise<void> {
  await schema.createTable('tags', {
    id: column.id(),
    name: column.string(30).unique(),
  });

  await schema.createTable('users', {
    id: column.id(),
    name: column.string(60).unique(),
    email: column.string().unique(),
    password: column.string(),
    created_at: column.datetime(),
    updated_at: column.datetime(),
  });

  await schema.createTable('api_tokens', {
    id: column.id(),
    digest: column.string(64).unique(),
    user_id: column.integer().references('users'),
    expires_at: column.datetime(),
  });

  await schema.createTable('posts', {
    id: column.id(),
    title: column.string(120),
    summary: column.string(200).nullable(),
    body: column.text(),
    cover: column.string(64).nullable(),
    author_id: column.integer().references('users'),
    created_at: column.datetime(),
    updated_at: column.datetime(),
  });

  await schema.createTable('comments', {
    id: column.id(),
    body: column.text(),
    post_id: column.integer().references('posts', { onDelete: 'cascade' }),
    author_id: column.integer().references('users'),
    created_at: column.datetime(),
    updated_at: column.datetime(),
  });

  await schema.createTable('post_tag', {
    post_id: column.integer().primary().references('posts', { onDelete: 'cascade' }),
    tag_id: column.integer().primary().index().references('tags', { onDelete: 'cascade' }),
  });
}

export async function down(schema: Schema): Promise<void> {
  await schema.dropTable('post_tag');
  await schema.dropTable('comments');
  await schema.dropTable('posts');
  await schema.dropTable('api_tokens');
  await schema.dropTable('users');
  await schema.dropTable('tags');
}
