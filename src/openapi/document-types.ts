import type { JsonSchema } from '../dto/json-schema.ts';

// The part of OpenAPI 3.1 that the framework writes. Plugins may add any other key.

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
  readonly operationId: string;
  readonly summary?: string;
  readonly tags?: readonly string[];
  parameters?: readonly Parameter[];
  readonly requestBody?: { readonly required: boolean; readonly content: Content };
  readonly responses: Record<string, { readonly description: string; readonly content?: Content }>;
}

export interface OpenApiDocument {
  [other: string]: unknown;
  readonly openapi: '3.1.0';
  readonly info: {
    readonly title: string;
    readonly version: string;
    readonly description?: string;
  };
  readonly servers?: readonly { readonly url: string }[];
  /** By path, then by method in lower case. */
  readonly paths: Record<string, Record<string, Operation>>;
  readonly components: { readonly schemas: Record<string, JsonSchema>; [other: string]: unknown };
}
