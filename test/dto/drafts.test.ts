import { dto, field } from 'neuron-mvc/dto';
import { describe, expect, it } from 'vitest';
import { failuresOf, thrownBy } from './helpers.ts';

const Team = dto({
  email: field.email().optional().aliases('mail'),
  teamName: field.string().optional(),
  users: field.array(field.object({ name: field.string() })),
  office: field.object({ city: field.string().optional(), rooms: field.array() }).optional(),
  tags: field.array(field.string()).default(['new']),
});

describe("a draft's list", () => {
  it('starts at the first push, at any depth, and in this draft alone', () => {
    const draft = Team.draft<'mutable'>();
    draft.users.push({ name: 'Ada' });
    draft.office.rooms.push(1, 2);

    expect({ ...Team.from(draft) }).toEqual({
      users: [{ name: 'Ada' }],
      office: { rooms: [1, 2] },
      tags: ['new'],
    });
    expect(Team.draft().users).toEqual([]);
  });

  it('is given by ??= [] when it is required, and else stays absent while it is only read', () => {
    const draft = Team.draft<'mutable'>();
    expect([draft.tags, draft.office.rooms]).toEqual([[], []]);
    expect(failuresOf(Team, draft)).toEqual(['users required']);
    draft.users ??= [];
    expect({ ...Team.from(draft) }).toEqual({ users: [], tags: ['new'] });
  });

  it('is given by ??= [] inside a required object', () => {
    const Order = dto({ cart: field.object({ items: field.array() }) });
    const draft = Order.draft();
    draft.cart.items ??= [];
    expect(Order.from(draft).toJSON()).toEqual({ cart: { items: [] } });
  });
});

describe('a name that a draft lacks', () => {
  it('throws when it is a near miss, and names the field', () => {
    const draft: any = Team.draft();
    expect(thrownBy(() => Object.assign(draft, { emial: 'x' }))).toMatchObject({
      code: 'E_UNKNOWN_FIELD',
      message: 'The draft has no field "emial". Did you mean "email"?',
    });
    expect(() => Object.assign(draft.office, { ctiy: 'Rome' })).toThrow('"city"');
  });

  it('is taken when it is another spelling or an alias, and dropped when it is far off', () => {
    const row = { users: [], team_name: 'Red', mail: 'a@b.example', createdAt: 1 };
    expect(Team.from(Object.assign(Team.draft(), row)).toJSON()).toEqual({
      users: [],
      teamName: 'Red',
      email: 'a@b.example',
      tags: ['new'],
    });
  });

  it("is dropped when it is a wider row's column that only resembles a field", () => {
    const text = field.string();
    const Post = dto({ id: text, author: text, createdAt: text, line1: text });
    const own = { id: '1', author: 'Ada', createdAt: 'then', line1: 'a' };
    const row = { ...own, ip: '::1', authorId: 1, updatedAt: 'now', line2: 'b' };
    expect(Post.from(Object.assign(Post.draft(), row)).toJSON()).toEqual(own);
    expect(() => Object.assign(Post.draft(), { craeted_at: 1 })).toThrow('"createdAt"');
  });

  it('is kept by a DTO that keeps unknown keys', () => {
    const Open = dto({ email: field.email().optional() }, { unknownKeys: 'keep' });
    expect(Open.from(Object.assign(Open.draft(), { emial: 'x' })).emial).toBe('x');
  });
});
