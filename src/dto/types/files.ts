import { formatSize } from '../../support/text/scalars.ts';
import type { FieldDescription } from '../description.ts';
import { HEAD_SIZE, matchesType, sniff } from '../uploads/media-type.ts';
import { UploadedFile } from '../uploads/uploaded-file.ts';
import { Refusal } from '../validation/messages.ts';
import { isBase64, paddingOf } from './text-formats.ts';

const IMAGE_TYPES = ['image/jpeg', 'image/png', 'image/gif', 'image/webp'];
const DATA_URI = /^data:(image\/[\w.+-]{1,40})(?:;charset=[\w-]{1,40})?;base64,/i;

export function toFile(value: unknown, field: FieldDescription): UploadedFile | Refusal {
  if (!(value instanceof UploadedFile)) return new Refusal('file');
  return refuseContent(value, field.maxSize, field.types) ?? value;
}

export function toImage(text: string, field: FieldDescription): string | Refusal {
  const [prefix = '', claimed] = DATA_URI.exec(text) ?? [];
  const base64 = text.slice(prefix.length);
  if (!isBase64(base64)) return new Refusal('image');
  const type = sniff(Buffer.from(base64.slice(0, HEAD_SIZE), 'base64'));
  // A browser believes the URI, so it must tell the truth.
  const truthful = !claimed || claimed.toLowerCase().replace('/jpg', '/jpeg') === type;
  if (!type.startsWith('image/') || !truthful) return new Refusal('image');
  const size = (base64.length / 4) * 3 - paddingOf(base64);
  return refuseContent({ size, type }, field.maxSize, field.types ?? IMAGE_TYPES) ?? text;
}

function refuseContent(
  content: { size: number; type: string },
  maxSize = Infinity,
  types?: readonly string[],
): Refusal | undefined {
  if (content.size > maxSize) return new Refusal('max_size', { max: formatSize(maxSize) });
  if (!types || matchesType(content.type, types)) return undefined;
  return new Refusal('file_type', { types: types.join(', '), type: content.type });
}
