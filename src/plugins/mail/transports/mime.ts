import type { Mail } from '../mail.ts';

/** The message as a server gets it. */
export async function toMime(mail: Mail): Promise<Buffer> {
  const { default: MailComposer } = await import('nodemailer/lib/mail-composer');
  const { encodeWord } = await import('nodemailer/lib/mime-funcs');
  const { subject, attachments } = mail;
  const composer = new MailComposer({
    ...mail,
    to: [...mail.to],
    cc: [...mail.cc],
    bcc: [],
    replyTo: [...mail.replyTo],
    // Text that only looks like an encoded word would be decoded by its reader.
    subject: subject.includes('=?') ? encodeWord(subject, 'B', 52) : subject,
    // Without Base64, an attached message would have its line ends changed on the way.
    attachments: attachments.map((each) => ({ ...each, contentTransferEncoding: 'base64' })),
    newline: 'windows',
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return composer.compile().build();
}
