export type { Mail, MailAddress, MailAttachment, MailOptions } from './mail.ts';
export type { Mailer, MailReceipt } from './mailer.ts';
export { default } from './plugin.ts';
export { MailNotDelivered, MailRejected, type MailRejection } from './rejections.ts';
export type { MailDelivery, MailTransport } from './transports/transport.ts';
