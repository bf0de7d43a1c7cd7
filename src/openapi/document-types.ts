import type { JsonSchema } from '../dto/json-schema.ts';

// The part of OpenAPI 3.1 that the framework writes. Plugins may change it, and add any key.

export type Content = Record<string, { readonly schema?: JsonSchema }>;

export interface Parameter {
  readonly name: string;
  readonly in: 'path' | 'query' | 'header';
  readonly required: boolean;
  readonly schema: JsonSchema;
  readonly style?: 'deepObject';
  readonly explode?: true;
}

export interface Operation {
  [other: string]: unknown;
  operationId: string;
  summary?: string;
  tags?: string[];
  parameters?: Parameter[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { description: string; content?: Content }>;
}

export interface OpenApiDocument {
  [other: string]: unknown;
  readonly openapi: '3.1.0';
  info: {
    title: string;
    version: string;
    description?: string;
  };
  servers?: { url: string }[];
  /** By path, then by method in lower case. */
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; [other: string]: unknown };
}
