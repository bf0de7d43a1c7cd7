import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { dto, field } from '../../src/dto/index.ts';

class Tag extends dto({
  name: field
    .string()
    .length({ max: 5 })
    .pattern(/^[a-z]+$/),
}) {}
class Post extends dto(
  {
    title: field.string().label('Headline').description('Shown first'),
    viewCount: field.integer().range({ min: 0 }).default(0),
    status: field.enum(['draft', 'live']).optional(),
    password: field.string().sensitive().default('hunter2'),
    token: field.uuid().hidden().ignore(),
    tags: field.array(field.dto(Tag)).length({ max: 2 }),
    parent: field.dto((): unknown => Post).optional(),
  },
  { output: 'snake_case', unknownKeys: 'refuse' },
) {}

describe('Standard Schema', () => {
  it('answers at once with a value or issues', () => {
    const { validate, version } = Post['~standard'];
    expect(version).toBe(1);
    expect(validate({ title: 'A', tags: [] })).toEqual({ value: expect.any(Post) });
    expect(validate({ title: 'A', tags: [{}] })).toEqual({
      issues: [{ path: ['tags', 0, 'name'], message: 'Name is required.' }],
    });
  });

  it('answers with a promise when a check does', async () => {
    const Slow = dto({ a: field.string().check(async () => 'No.') });
    await expect(Slow['~standard'].validate({ a: 'x' })).resolves.toEqual({
      issues: [{ path: ['a'], message: 'No.' }],
    });
  });

  it('gives the JSON Schema dialects that it knows', () => {
    const { input } = Post['~standard'].jsonSchema;
    expect(input({ target: 'draft-07' })).toHaveProperty('definitions.Tag');
    expect(() => input({ target: 'openapi-3.0' })).toThrow('not for openapi-3.0');
  });
});

describe('JSON Schema', () => {
  it('describes input, and shows no secret default', () => {
    expect(Post.jsonSchema()).toEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: {
        title: { type: 'string', minLength: 1, title: 'Headline', description: 'Shown first' },
        viewCount: { type: 'integer', minimum: 0, default: 0 },
        status: { anyOf: [{ type: 'string', enum: ['draft', 'live'] }, { type: 'null' }] },
        password: { type: 'string' },
        tags: { type: 'array', items: { $ref: '#/$defs/Tag' }, maxItems: 2 },
        parent: { anyOf: [{ $ref: '#' }, { type: 'null' }] },
      },
      required: ['title', 'tags'],
      additionalProperties: false,
      $defs: {
        Tag: {
          type: 'object',
          properties: { name: { type: 'string', minLength: 1, maxLength: 5, pattern: '^[a-z]+$' } },
          required: ['name'],
        },
      },
    });
  });

  it('describes output in a way that another validator agrees with', () => {
    const outside = z.fromJSONSchema(Post.jsonSchema('output'));
    const output = Post.from({
      title: 'A',
      tags: [{ name: 'b' }],
      parent: { title: 'B', tags: [] },
    }).toJSON();
    expect(outside.safeParse(output).error).toBeUndefined();
    for (const wrong of [{ view_count: undefined }, { password: 'hunter2' }, { token: 'x' }]) {
      expect(outside.safeParse({ ...output, ...wrong }).success).toBe(false);
    }
  });
});
