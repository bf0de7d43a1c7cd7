import { randomUUID } from 'node:crypto';
import { NeuronError, UploadedFile } from 'neuron-mvc';
import { type Keeper, type KeeperSave, mediaTypeOf } from 'neuron-mvc/plugin';
import { writeData } from '../data.ts';
import { attachmentFolder } from '../paths.ts';
import type { Store } from '../stores/store.ts';
import { Attachment } from './attachment.ts';

type Save = KeeperSave<Attachment | Attachment[]>;

const MAX_FILES = 1000;
const MAX_NAME_LENGTH = 255;

/** A model belongs to no application, so its files go to the one whose database it is using. */
export const stores = new WeakMap<object, Store>();

const release: Keeper['release'] = (path, database) => storeOf(database).remove(path);

export const keepers: { one: Keeper<Attachment>; many: Keeper<Attachment[]> } = {
  one: {
    acquire: async (given, save) =>
      given === null || given === undefined ? null : attach(given, save),
    resourcesOf: ({ path }) => [path],
    release,
  },
  many: {
    async acquire(given, save) {
      const list = given ?? [];
      if (!Array.isArray(list) || list.length > MAX_FILES)
        throw save.invalid(`must be a list of at most ${MAX_FILES} files.`);
      const files: Attachment[] = [];
      for (const each of list) files.push(await attach(each, save));
      return files;
    },
    resourcesOf: (files) => files.map(({ path }) => path),
    release,
  },
};

/** The file of another record or column is copied, so that each can go without the other. */
async function attach(given: unknown, save: Save): Promise<Attachment> {
  const isStored = given instanceof Attachment;
  if (isStored && [save.known].flat().some((own) => own?.path === given.path)) return given;
  if (!isStored && !(given instanceof UploadedFile || given instanceof Blob))
    throw save.invalid('must be a file.');
  const store = storeOf(save.database);
  const path = `${attachmentFolder(save)}/${randomUUID()}`;
  const name = storableName(Reflect.get(given, 'name'));
  const type = given instanceof Blob ? await mediaTypeOf(given, name) : given.type;
  save.making(path);
  await writeData(store, () => path, isStored ? await store.read(given.path) : given);
  return new Attachment({ path, name, type, size: given.size });
}

/** A long name is cut at its start, because the extension matters most. */
function storableName(given: unknown): string {
  const name = String(given ?? '').replace(/[\p{Cc}\p{Surrogate}]/gu, '');
  return [...name].slice(-MAX_NAME_LENGTH).join('') || 'file';
}

function storeOf(database: object): Store {
  const store = stores.get(database);
  if (store) return store;
  const message =
    'attachment() has no store for this database. List "files" in system.plugins, and boot the application.';
  throw new NeuronError('E_FILE_STORE', message);
}
