import { setting, type ValuesOf } from '../setting.ts';

const MB = 1024 * 1024;

export const requestsSection = {
  error_status: setting.integer('The status of a request that its guard refuses.', {
    default: 400,
    min: 400,
    max: 499,
  }),
  max_body_size: setting.size('The largest body, not counting uploads.', { default: 10 * MB }),
  max_upload_size: setting.size('The most bytes of uploaded files in one request.', {
    default: 100 * MB,
  }),
  max_files: setting.integer('The most files in one request.', { default: 100 }),
  max_fields: setting.integer('The most fields in a form or a query.', { default: 10_000 }),
  max_depth: setting.integer('The deepest nesting of input.', { default: 64, min: 1, max: 1000 }),
  max_array_length: setting.integer('The longest list in input.', { default: 100_000 }),
  max_values: setting.integer('The most values in input, at all depths together.', {
    default: 500_000,
  }),
  max_errors: setting.integer('The most errors reported for one request.', {
    default: 200,
    min: 1,
  }),
};

export type RequestsSettings = ValuesOf<typeof requestsSection>;
