import openapiTypescript, { astToString } from 'openapi-typescript';

/** The source of the types that openapi-typescript makes of a document. */
export async function clientTypes(document) {
  return astToString(await openapiTypescript(document, { defaultNonNullable: false }));
}
