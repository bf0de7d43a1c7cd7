import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Application } from 'neuron-mvc';
import { stores } from './attachments/keeper.ts';
import { createFiles } from './files.ts';
import { KeptUploads } from './kept-uploads.ts';
import { serveSignedLinks } from './serving/signed-links.ts';
import type { FilesHost } from './settings.ts';
import { FolderStore } from './stores/folder-store.ts';
import { S3Client } from './stores/s3-client.ts';
import { S3Store } from './stores/s3-store.ts';
import type { Store } from './stores/store.ts';
import { sweepers } from './sweep.ts';

export function setUpFiles(app: Application, host: FilesHost): void {
  const store = host.settings.url.startsWith('file:') ? openFolder(app, host) : openBucket(host);
  const links = store instanceof S3Store ? store : serveSignedLinks(app, host, store);
  host.extendApp('files', createFiles(store, links));
  if (!host.offline && host.models.length > 0) stores.set(app.database, store);
  sweepers.set(app, { store, host });
  if (host.settings.keep_uploads_for === 0) return;
  const uploads = new KeptUploads(store, host);
  host.keepUploads(uploads);
  host.whileRunning(() => uploads.expireUntilStopped(app));
}

function openFolder({ basePath, settings }: Application, host: FilesHost): Store {
  const { url } = host.settings;
  const path = url.startsWith('file:///') ? fileURLToPath(url) : url.slice('file:'.length);
  const root = resolve(basePath, path);
  const served = resolve(basePath, settings.get('server', 'public_path'));
  if ((root + sep).startsWith(served + sep)) {
    const message =
      'files.url lies in the folder of static files, where anybody could read the files and a page among them would run. Choose one under storage/.';
    host.problems.error(host.locate('url'), message);
  }
  return new FolderStore(root);
}

function openBucket({ settings, problems, locate }: FilesHost): Store {
  if (!settings.access_key_id || !settings.secret_access_key) {
    const message =
      'files.url names a bucket, which needs files.access_key_id and files.secret_access_key (FILES_ACCESS_KEY_ID and FILES_SECRET_ACCESS_KEY).';
    problems.error(locate('url'), message);
  }
  return new S3Store(new S3Client(settings), settings.prefix);
}
