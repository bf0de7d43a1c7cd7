export type { Attachment } from './attachments/attachment.ts';
export { attachment } from './attachments/column.ts';
export type { FileData } from './data.ts';
export type { Files, FileUrlOptions } from './files.ts';
export { default } from './plugin.ts';
export type { DownloadOptions } from './serving/presentation.ts';
