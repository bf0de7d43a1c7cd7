import { column, type Schema } from 'neuron-mvc/orm';

export async function up(schema: Schema): Promise<void> {
  await schema.addColumns('posts', { cover_file: column.json().nullable() });
  await schema.addIndex('posts', ['cover']);
}

export async function down(schema: Schema): Promise<void> {
  await schema.dropIndex('posts', ['cover']);
  await schema.dropColumn('posts', 'cover_file');
}
