import type { StandardSchemaV1 } from '@standard-schema/spec';
import { assembler, dto, field, loadDto, mapper, Synth, type UploadedFile } from 'neuron-mvc/dto';
import { expectTypeOf } from 'vitest';

export class Address extends dto({ city: field.string(), zip: field.string().optional() }) {
  line(): string {
    return this.city;
  }
}

export class User extends dto({
  name: field.string().trim(),
  age: field.integer().optional(),
  nick: field.string().optional().nullable(false),
  bio: field.string().nullable(),
  role: field.enum(['admin', 'member']).default('member'),
  seen: field.dateTime(),
  id: field.string().cast(BigInt),
  photo: field.file().optional(),
  address: field.dto(Address),
  phones: field.array(field.object({ number: field.phoneNumber() })),
}) {
  greet(): string {
    return this.name;
  }
}

const user = User.from({});
expectTypeOf(user).toEqualTypeOf<User>();
expectTypeOf(user.age).toEqualTypeOf<number | null | undefined>();
expectTypeOf(user.nick).toEqualTypeOf<string | undefined>();
expectTypeOf(user.bio).toEqualTypeOf<string | null>();
expectTypeOf(user.role).toEqualTypeOf<'admin' | 'member'>();
expectTypeOf(user.seen).toEqualTypeOf<Date>();
expectTypeOf(user.id).toEqualTypeOf<bigint>();
expectTypeOf(user.photo).toEqualTypeOf<UploadedFile | null | undefined>();
expectTypeOf(user.address).toEqualTypeOf<Address>();
expectTypeOf(user.phones).toEqualTypeOf<readonly { readonly number: string }[]>();
expectTypeOf(
  user.with({ seen: '2024-01-01T10:00', id: '1', address: { city: 'Rome' } }),
).toEqualTypeOf<User>();
expectTypeOf(user.only('name', 'role')).toEqualTypeOf<Pick<User, 'name' | 'role'>>();
expectTypeOf(user.except('name')).not.toHaveProperty('name');
expectTypeOf({ ...user }.name).toEqualTypeOf<string>();
expectTypeOf({ ...user }).not.toHaveProperty('with');
// @ts-expect-error: immutable
user.name = 'x';
// @ts-expect-error: no such field
user.with({ nmae: 'x' });
// @ts-expect-error: a nested DTO needs its required fields
user.with({ address: { zip: '1' } });
// @ts-expect-error: not a member
field.enum(['a']).default('b');
// @ts-expect-error: not a field
dto({ name: field.string });
// @ts-expect-error: made with from()
new User({});

const result = User.safeFrom({});
if (result.ok) expectTypeOf(result.value).toEqualTypeOf<User>();
else expectTypeOf(result.errors).toEqualTypeOf<Record<string, string[]>>();
expectTypeOf(User.fromAsync({})).toEqualTypeOf<Promise<User>>();
expectTypeOf(User.collection([])).toEqualTypeOf<readonly User[]>();

export class Admin extends User.extend({ level: field.integer() }) {
  override greet(): string {
    return `${super.greet()} ${this.level}`;
  }
}
expectTypeOf(Admin.from({}).with({ level: 2, name: 'x' })).toEqualTypeOf<Admin>();
expectTypeOf(Admin.from({})).toExtend<User>();
dto({ admin: field.dto(Admin) }).draft().admin.level = 2;
expectTypeOf(User.extend({ age: field.string() }).from({}).age).toEqualTypeOf<string>();
expectTypeOf(User.pick('name').from({})).not.toHaveProperty('age');
expectTypeOf(User.omit('name').from({})).not.toHaveProperty('name');
expectTypeOf(User.partial().from({}).name).toEqualTypeOf<string | undefined>();
// @ts-expect-error: no such field
User.pick('nmae');

export class Line extends dto({ net: field.float() })
  .compute({ tax: ({ net }) => net / 5 })
  .compute({ label: ({ net, tax }) => `${net + tax}` })
  .check('net', ({ tax }) => tax > 0) {}
expectTypeOf(Line.from({}).tax).toEqualTypeOf<number>();
expectTypeOf(Line.from({}).label).toEqualTypeOf<string>();

const draft = User.draft();
draft.address.city = 'Rome';
// @ts-expect-error: wrong type
draft.address.city = 5;

interface Branch {
  readonly name: string;
  readonly children: readonly Branch[];
}
export class Category extends dto({
  name: field.string(),
  children: field.array(field.dto<Branch>((): unknown => Category)),
  later: field.dto(() => Address),
}) {}
expectTypeOf(Category.from({}).children).toEqualTypeOf<readonly Branch[]>();
expectTypeOf(Category.from({}).later).toEqualTypeOf<Address>();

expectTypeOf(dto({}, { unknownKeys: 'keep' }).from({}).anything).toBeUnknown();
expectTypeOf(loadDto('user.yaml').from({}).anything).toBeUnknown();
loadDto('user.yaml').from({}).with({ anything: 1 });
expectTypeOf(mapper({}).to(User).one({})).toEqualTypeOf<User>();
expectTypeOf(assembler(User, (row: { n: string }) => ({ name: row.n })).many([])).toEqualTypeOf<
  readonly User[]
>();
expectTypeOf(User).toExtend<StandardSchemaV1>();
expectTypeOf<StandardSchemaV1.InferOutput<typeof User>['name']>().toEqualTypeOf<string>();

new Synth().register('User', User).register('URL', {
  type: URL,
  dehydrate: (url) => url.href,
  hydrate: (href) => new URL(href),
});

const Team = dto({ users: field.array(field.object({ name: field.string() })).optional() });
Team.draft<'mutable'>().users.push({ name: 'Ada' });
// @ts-expect-error
Team.draft<'mutable'>().users.push({ name: 5 });
Team.draft().users = Team.from({}).users;

const Role = { Admin: 'admin', Member: 'member' } as const;
dto({ role: field.enum(Role) }).from({}).role satisfies 'admin' | 'member';
// @ts-expect-error
field.enum(Role).default('Admin');
field
  .string()
  .cast(Number)
  .check((count) => count.toFixed() === '1');
