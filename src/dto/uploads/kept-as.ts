import type { UploadedFile } from './uploaded-file.ts';

/** For each upload that outlives its failed form, what the form sends to claim it. */
export const keptAs = new WeakMap<UploadedFile, string>();
