import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { InputSource, Method } from './route.ts';

/** Where a schema came from: a YAML file, or an export of a module. */
export interface SchemaOrigin {
  readonly file: string;
  readonly exportName?: string;
}

export interface NamedSchema {
  /** A DTO class, or any other Standard Schema. */
  readonly schema: StandardSchemaV1;
  readonly origin: SchemaOrigin;
}

/** A header that must be there, and have one of `values` if there are any. */
export interface HeaderRule {
  readonly name: string;
  readonly values: readonly string[];
}

/** What a route's `request` demands. */
export interface Guard extends NamedSchema {
  /** Alternatives: all the rules of one must hold. */
  readonly headers?: readonly (readonly HeaderRule[])[];
  readonly methods?: readonly Method[];
  readonly sources?: readonly InputSource[];
  readonly throwOnError?: boolean;
}
