export { Application } from './application/application.ts';
export { BaseApplication } from './application/base-application.ts';
export { type BootOptions, boot } from './application/boot.ts';
export { CommandLineApplication } from './application/command-line-application.ts';
export { dispatch } from './application/dispatch.ts';
export type { Initializer } from './application/initializers.ts';
export { clearExpiredCache, type PageCache } from './cache/page-cache.ts';
export type { CacheStorage, StoredItem } from './cache/storage.ts';
export { CacheStorageFactory } from './cache/storage-factory.ts';
export { Settings } from './config/settings.ts';
export {
  assembler,
  dto,
  field,
  loadDto,
  loadMapper,
  mapper,
  Synth,
  UploadedFile,
  ValidationError,
} from './dto/index.ts';
export {
  AfterTransaction,
  BeforeTransaction,
  DatabaseConnected,
} from './events/database-events.ts';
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
export { Base } from './http/base.ts';
export { redirect } from './http/deferred-responses.ts';
export type { ProblemDetails } from './http/errors/problem.ts';
export type { Filter } from './http/filter.ts';
export { HttpCodes } from './http/http-codes.ts';
export type { LimitKey } from './http/limit-key.ts';
export type { Provided, Request } from './http/request.ts';
export { HttpResponse } from './http/response.ts';
export {
  afterCommit,
  beginTransaction,
  belongsTo,
  belongsToMany,
  column,
  connect,
  hasMany,
  hasOne,
  InvalidQuery,
  InvalidValue,
  inTransaction,
  ModelNotFound,
  model,
  ReferenceViolation,
  softDeletes,
  timestamps,
  transaction,
  UniqueViolation,
} from './orm/index.ts';
export type { Routes } from './routing/route-types.ts';
export type { UrlHelper } from './routing/url-helper.ts';
export { NeuronError } from './support/errors.ts';
export { html, SafeHtml } from './support/html.ts';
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
} from './support/http-error.ts';
export { HttpResponseStatus } from './support/http-status.ts';
export { type XmlElement, xml } from './views/formats/xml-element.ts';
export type { ViewType } from './views/view.ts';
