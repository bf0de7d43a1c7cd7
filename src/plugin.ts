export { runWithoutListening } from './application/lifecycle/without-listening.ts';
export {
  type GeneratedText,
  type GeneratorFiles,
  generator,
} from './application/plugins/generator.ts';
export type { PluginHost, PluginModule, Stage } from './application/plugins/host.ts';
export {
  type Plugin,
  type PluginMigration,
  type PluginProject,
  plugin,
  type TestHelpers,
  type ViewValues,
} from './application/plugins/plugin.ts';
export type { PluginRoute } from './application/plugins/plugin-route.ts';
export { redisKeys } from './config/sections/redis.ts';
export { type Setting, setting, type ValuesOf } from './config/setting.ts';
export { mediaTypeOf } from './dto/uploads/media-type.ts';
export type { AppMembers } from './http/application-context.ts';
export type { UploadKeeper } from './http/browser/kept-uploads.ts';
export type { Localizer } from './http/localizer.ts';
export type { FilterValues } from './http/provided-types.ts';
export type { RequestMembers } from './http/request.ts';
export { addVary } from './http/response.ts';
export { typeOfName } from './http/static/files.ts';
export type { Keeper, KeeperSave } from './orm/columns/keeper.ts';
export { explainDatabaseError } from './orm/connection/translate.ts';
export type { ModelClass } from './orm/is-model.ts';
export { conditionsOf, keptColumn, keptColumnsOf, modelOf, rowOf } from './orm/reflection.ts';
export { networkOf } from './rate-limit/address.ts';
export type { RouteKeys } from './routing/route-declaration.ts';
export { type Ambient, currentAmbient, runWithAmbient } from './support/ambient.ts';
export { codeOf, messageOf } from './support/errors/neuron-error.ts';
export type { Position, Problems } from './support/errors/problems.ts';
export { didYouMean, unknownOption } from './support/errors/suggest.ts';
export { Outage } from './support/logging/outage.ts';
export type { RedisConnection } from './support/redis/connections.ts';
export { withAmbient } from './support/tenant.ts';
export { phrased, say, setWording, type Wording } from './support/wording.ts';
export { toValue, type YamlNode } from './support/yaml/node.ts';
export { readYamlFile } from './support/yaml/read-yaml.ts';
