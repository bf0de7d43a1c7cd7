import { NeuronError } from 'neuron-mvc';
import { type PluginHost, setting, type ValuesOf } from 'neuron-mvc/plugin';

const textOf = setting.string('', { default: '' }).parse;

export const settings = {
  url: setting.custom(
    'Where files lie: file:storage/files, or the https:// address of an S3 bucket.',
    { type: 'string' },
    (node) => checkUrl(textOf(node).trim()),
    { default: 'file:storage/files', secret: true },
  ),
  prefix: setting.custom(
    'A folder of the bucket, for an application that shares it with others.',
    { type: 'string' },
    (node) => checkPrefix(textOf(node)),
  ),
  region: setting.string('The region of the bucket.', {
    default: 'us-east-1',
    variables: ['AWS_REGION'],
  }),
  access_key_id: setting.string('The id of the key for S3.', { variables: ['AWS_ACCESS_KEY_ID'] }),
  secret_access_key: setting.string('The secret of that key.', {
    secret: true,
    variables: ['AWS_SECRET_ACCESS_KEY'],
  }),
  session_token: setting.string('The token of a temporary key.', {
    secret: true,
    variables: ['AWS_SESSION_TOKEN'],
  }),
  timeout: setting.number('Seconds that S3 may take to answer one request, of up to 8 MB.', {
    default: 60,
    min: 0.1,
    max: 3600,
  }),
  keep_uploads_for: setting.integer('Seconds for which the uploads of a failed form are kept.', {
    default: 3600,
    max: 86_400,
  }),
  max_kept_size: setting.size('The most that one process keeps of such uploads in that time.', {
    default: 1024 ** 3,
  }),
};

export type FilesSettings = ValuesOf<typeof settings>;
export type FilesHost = PluginHost<FilesSettings>;

function checkUrl(text: string): string {
  if (/^file:./.test(text)) return text;
  if (!/^https?:\/\//.test(text) || !URL.canParse(text))
    refuse("must be a folder, as in file:storage/files, or a bucket's https:// address");
  const { username, password, search, hash } = new URL(text);
  if (username || password) refuse('must hold no key. Set access_key_id and secret_access_key');
  return search || hash ? refuse('must end with the bucket, and have no query') : text;
}

function checkPrefix(text: string): string {
  if (/^(?=.{1,100}$)[\w-]+(?:\/[\w-]+)*$/.test(text)) return text;
  return refuse('must be up to 100 letters, digits, - and _, with / between folders');
}

function refuse(expectation: string): never {
  throw new NeuronError('E_INVALID_SETTINGS', expectation);
}
