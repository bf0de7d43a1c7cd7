import { afterAll, beforeAll, describe } from 'vitest';
import { mode } from '../helpers/databases.ts';

// Every suite of the models again, but for those about the ORM's own connections and its types. The
// query makes each a new module, also in a worker that has run the file.
const suites = import.meta.glob(
  [
    './*.test.ts',
    './{queries,relations,tenants}/*.test.ts',
    '!./*.slow.test.ts',
    '!./{connection,outages,restarts,timeouts,types}.test.ts',
  ],
  { query: '?borrowed' },
);

describe("on the application's own Kysely", () => {
  beforeAll(() => void Object.assign(mode, { isBorrowed: true }));
  afterAll(() => void Object.assign(mode, { isBorrowed: false }));
  for (const [file, load] of Object.entries(suites))
    describe(file, async () => void (await load()));
});
