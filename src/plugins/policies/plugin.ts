import { plugin, setting } from 'neuron-mvc/plugin';
import type { Access } from './access.ts';
import { accessColumn, routeKeys } from './demand.ts';
import { policyGenerator } from './generator.ts';
import { type Policies, setUp } from './set-up.ts';

declare module 'neuron-mvc/plugin' {
  interface AppMembers {
    readonly policies: Policies;
  }
  interface RequestMembers extends Access {}
  interface RouteKeys {
    readonly can: string | boolean;
    readonly public: boolean;
  }
}

export default plugin({
  name: 'policies',
  settings: {
    strict: setting.boolean('Stop boot for a route that has neither `can` nor `public: true`.', {
      default: false,
    }),
  },
  routeKeys,
  routeColumns: { Access: accessColumn },
  generators: { 'policy:generate': policyGenerator },
  setup: setUp,
});
