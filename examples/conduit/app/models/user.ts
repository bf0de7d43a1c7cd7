import { belongsToMany, column, model, type Query, timestamps } from 'neuron-mvc';

export class User extends model('users', {
  id: column.id(),
  username: column.string(100).unique(),
  email: column.string().unique(),
  password: column.password(),
  bio: column.text().nullable(),
  image: column.text().nullable(),
  ...timestamps(),
}) {
  static relations = {
    followers: belongsToMany(() => User, {
      pivot: 'follows',
      foreignKey: 'followed_id',
      relatedKey: 'follower_id',
    }),
  };

  /** Profiles, with whether the viewer follows each. */
  static seenBy(viewer: User | undefined, users = User.query()): Query<typeof User, Profile> {
    return users.withExists('followers as following', only(viewer));
  }
}

export type Profile = User & { readonly following: boolean };

/** Narrows users to this one, or to none. */
export function only(user: User | undefined) {
  return (users: Query<typeof User>) => users.whereIn('id', user ? [user.id] : []);
}
