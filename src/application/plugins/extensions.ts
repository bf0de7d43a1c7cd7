import type { Stage } from '../../http/stage.ts';
import type { OpenApiDocument, Operation } from '../../openapi/document-types.ts';
import type { Route } from '../../routing/route.ts';
import type { BuiltInFilter, Feature } from '../wiring.ts';
import type { StagePlace } from './host.ts';

/** What the plugins of one application have added, in the order in which they did. */
export class Extensions implements Feature {
  readonly filters = new Map<string, BuiltInFilter>();
  readonly stages: { place: StagePlace; stageFor(route: Route): Stage | undefined }[] = [];
  readonly checks: (() => unknown)[] = [];
  readonly describeOperation: ((operation: Operation, route: Route) => void)[] = [];
  readonly describeApi: ((document: OpenApiDocument) => void)[] = [];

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
