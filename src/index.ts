export { Application } from './application/application.ts';
export { type BootOptions, boot } from './application/boot.ts';
export {
  type ApplicationOptions,
  BaseApplication,
  type ConfiguredOptions,
} from './application/lifecycle/base-application.ts';
export type { CommandLine } from './application/lifecycle/command-line.ts';
export { CommandLineApplication } from './application/lifecycle/command-line-application.ts';
export { dispatch } from './application/lifecycle/dispatch.ts';
export type { Initializer } from './application/loading/initializers.ts';
export { command } from './application/plugins/command.ts';
export {
  ConfiguredApplication,
  ConfiguredCommandLineApplication,
} from './application/standalone/configured-application.ts';
export { clearExpiredCache, type PageCache } from './cache/pages/page-cache.ts';
export type { CacheStorage, StoredItem } from './cache/storage/storage.ts';
export { CacheStorageFactory } from './cache/storage/storage-factory.ts';
export { Settings } from './config/settings.ts';
export { EnvironmentSource } from './config/sources/environment-source.ts';
export { IniSource } from './config/sources/ini-source.ts';
export { MemorySource } from './config/sources/memory-source.ts';
export type { SettingSource } from './config/sources/setting-source.ts';
export { YamlSource } from './config/sources/yaml-source.ts';
export {
  type Assembler,
  assembler,
  type Draft,
  type Dto,
  type DtoClass,
  type DtoOptions,
  dto,
  type ErrorsByPath,
  type FailureCode,
  type Field,
  field,
  loadDto,
  loadMapper,
  type Mapper,
  mapper,
  Synth,
  type SynthOptions,
  type SynthType,
  UploadedFile,
  ValidationError,
  type ValidationFailure,
  type ValidationMessages,
  type ValidationOptions,
  type ValidationResult,
} from './dto/index.ts';
export type { Broadcaster } from './events/broadcaster.ts';
export {
  AfterTransaction,
  BeforeTransaction,
  DatabaseConnected,
  ModelCreated,
  ModelDeleted,
  ModelUpdated,
} from './events/database-events.ts';
export { Emitter } from './events/emitter.ts';
export {
  BeforeAction,
  BeforeRender,
  BeforeResponse,
  CacheHit,
  CacheMiss,
  Http401,
  Http403,
  Http404,
  Http500,
  InputParsed,
  RateLimitExceeded,
  RequestReceived,
  RouteRegistered,
} from './events/framework-events.ts';
export type { Listener } from './events/listener.ts';
export { Base } from './http/base.ts';
export { FieldError } from './http/browser/field-error.ts';
export { redirect } from './http/deferred-responses.ts';
export type { ProblemDetails } from './http/errors/problem.ts';
export type { Filter } from './http/filter.ts';
export { withRequest } from './http/guard/with-request.ts';
export { HttpCodes } from './http/http-codes.ts';
export type { LimitKey } from './http/limits/limit-key.ts';
export type { Provided } from './http/provided-types.ts';
export type { Request } from './http/request.ts';
export { HttpResponse } from './http/response.ts';
export {
  type AlsoSelected,
  acrossTenants,
  afterCommit,
  beginTransaction,
  belongsTo,
  belongsToMany,
  type Column,
  type CursorPage,
  column,
  connect,
  currentTenant,
  type Database,
  enterTenant,
  hasMany,
  hasManyThrough,
  hasOne,
  hasOneThrough,
  InvalidQuery,
  InvalidValue,
  inTransaction,
  type Loaded,
  type Model,
  type ModelBase,
  ModelNotFound,
  migrate,
  model,
  morphTo,
  type Page,
  type Query,
  ReferenceViolation,
  type Relation,
  type RelationQuery,
  type Schema,
  type Selected,
  type Serialized,
  seed,
  softDeletes,
  type Transaction,
  type TransactionOptions,
  timestamps,
  transaction,
  type Unguarded,
  UniqueViolation,
  VersionConflict,
  type WithCount,
  type WithExists,
  type WithPivot,
  type WithRelations,
  type WithSum,
  withTenant,
} from './orm/index.ts';
export type { Routes } from './routing/route-types.ts';
export type { UrlHelper } from './routing/url-helper.ts';
export type { Session, SessionData } from './session/session.ts';
export {
  BadRequest,
  Conflict,
  Forbidden,
  Gone,
  HttpError,
  InternalServerError,
  MethodNotAllowed,
  NotAcceptable,
  NotFound,
  PayloadTooLarge,
  ServiceUnavailable,
  TooManyRequests,
  Unauthorized,
  UnprocessableEntity,
  UnsupportedMediaType,
} from './support/errors/http-error.ts';
export { NeuronError } from './support/errors/neuron-error.ts';
export { HttpResponseStatus } from './support/http-status.ts';
export { type Registry, type RegistryEntries, RegistryKey } from './support/registry.ts';
export { html, SafeHtml } from './support/text/html.ts';
export { type XmlElement, xml } from './views/formats/xml-element.ts';
export type { HtmlEngine, HtmlPage } from './views/html-engine.ts';
export type { ViewType } from './views/view.ts';
