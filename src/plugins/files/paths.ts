import { createHash } from 'node:crypto';
import { BadRequest, currentTenant } from 'neuron-mvc';

// A key is the application's name for a file. A path is where that file lies in the store.

const OWN = '_neuron';
export const UPLOADS = `${OWN}/uploads`;
export const PARTIAL = `${OWN}/partial`;

/** S3 allows 1,024, of which a prefix and a tenant may take 182. */
const MAX_KEY_BYTES = 800;

export function pathOfKey(key: string): string {
  const mistake = mistakeIn(key);
  if (mistake) {
    const shown = typeof key === 'string' ? ` ${JSON.stringify(key.slice(0, 80))}` : '';
    throw new BadRequest(`The file key${shown} ${mistake}.`, { code: 'E_INVALID_FILE_KEY' });
  }
  const tenant = currentTenant();
  return tenant === undefined ? key : `${OWN}/tenants/${folderFor(String(tenant))}/${key}`;
}

/** Each column has a folder, so that a sweep judges only the files of columns that it knows. */
export function attachmentFolder(place: { table: string; column: string }): string {
  return `${OWN}/attachments/${folderFor(place.table)}/${folderFor(place.column)}`;
}

function mistakeIn(key: unknown): string | undefined {
  if (typeof key !== 'string') return 'must be text';
  if (Buffer.byteLength(key) > MAX_KEY_BYTES) return `is longer than ${MAX_KEY_BYTES} bytes`;
  if (/[\p{Cc}\p{Surrogate}]/u.test(key)) return 'has a control character, or half a character';
  const parts = key.split('/');
  if (parts.some((part) => /^\.{0,2}$/.test(part))) return 'has a part that is empty, "." or ".."';
  return parts[0]?.toLowerCase() === OWN ? `starts with ${OWN}, which is reserved` : undefined;
}

/** Two names never share a folder, even on a disk that ignores case. */
function folderFor(name: string): string {
  if (/^[a-z\d][a-z\d_-]{0,63}$/.test(name)) return name;
  return `_${createHash('sha256').update(name, 'utf16le').digest('hex')}`;
}
