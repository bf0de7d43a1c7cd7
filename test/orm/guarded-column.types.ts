import { column, model, timestamps } from '../../src/orm/index.ts';

class User extends model('users', {
  id: column.id(),
  name: column.string(),
  admin: column.boolean().guarded(),
  ...timestamps(),
}) {}

// The test reads the error of this line.
User.create({ name: 'Ann', admin: true });
