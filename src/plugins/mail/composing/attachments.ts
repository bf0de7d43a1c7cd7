import type { AttachmentInput, MailAttachment } from '../mail.ts';
import { oneLine } from './headers.ts';
import { refuse, refuseUnknownKeys } from './refuse.ts';

const KEYS = ['filename', 'content', 'contentType', 'cid'];
const MAX_ATTACHMENTS = 100;
const MAX_NAME_LENGTH = 255;
const CONTENT_TYPE = /^(?!multipart\/)[\w.+-]{1,127}\/[\w.+-]{1,127}(?:;[ -~]{1,255})?$/i;
const CID = /^[\w.@-]{1,255}$/;

export function checkAttachments(inputs: readonly AttachmentInput[] = []): MailAttachment[] {
  if (!Array.isArray(inputs) || inputs.length > MAX_ATTACHMENTS) {
    refuse(`"attachments" must be a list of up to ${MAX_ATTACHMENTS}.`);
  }
  return inputs.map(checkAttachment);
}

function checkAttachment(input: AttachmentInput): MailAttachment {
  refuseUnknownKeys(input, KEYS, 'An attachment');
  const { content, contentType, cid } = input;
  const filename = oneLine(input.filename, 'The filename of an attachment', MAX_NAME_LENGTH);
  const what = `The attachment "${filename}"`;
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    refuse(`${what} needs a Buffer or a string as its content. Read a file or a stream first.`);
  }
  if (contentType !== undefined && !CONTENT_TYPE.test(contentType)) {
    refuse(`${what} needs a contentType such as application/pdf.`);
  }
  if (cid !== undefined && !CID.test(cid)) {
    refuse(`${what} needs a cid of letters, digits and _ . @ -`);
  }
  // A copy, because the caller may reuse its buffer before the mail has left.
  return { filename, content: Buffer.from(content), contentType, cid };
}
