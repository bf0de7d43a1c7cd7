import type { UploadKeeper } from '../../http/browser/kept-uploads.ts';
import type { Stage } from '../../http/stage.ts';
import type { OpenApiDocument, Operation } from '../../openapi/document-types.ts';
import type { ModelClass } from '../../orm/is-model.ts';
import type { Route } from '../../routing/route.ts';
import type { RouteTable } from '../../routing/route-table.ts';
import type { BuiltInFilter, Feature } from '../wiring.ts';
import type { RowsFor, StagePlace } from './host.ts';

/** What the plugins of one application have added, in the order in which they did. */
export class Extensions implements Feature {
  readonly filters = new Map<string, BuiltInFilter>();
  readonly stages: { place: StagePlace; stageFor(route: Route): Stage | undefined }[] = [];
  readonly referenceLimits: ((model: ModelClass, route: Route) => RowsFor | undefined)[] = [];
  readonly builtInRoutes = new Set<Route>();
  readonly checks: (() => unknown)[] = [];
  readonly describeOperation: ((operation: Operation, route: Route) => void)[] = [];
  readonly describeApi: ((document: OpenApiDocument) => void)[] = [];
  uploadKeeper: UploadKeeper | undefined;

  /** Notes the routes that `work` adds as none of the application's. */
  async addBuiltIn({ routes }: RouteTable, work: () => Promise<void>): Promise<void> {
    const declared = routes.length;
    await work();
    for (const route of routes.slice(declared)) this.builtInRoutes.add(route);
  }

  stagesAt(place: StagePlace, route: Route): (Stage | undefined)[] {
    return this.stages.filter((each) => each.place === place).map((each) => each.stageFor(route));
  }

  beforeFilters(route: Route): (Stage | undefined)[] {
    return this.stagesAt('beforeFilters', route);
  }

  beforeAction(route: Route): (Stage | undefined)[] {
    return this.stagesAt('afterFilters', route);
  }
}
