import { type PluginRoute, setting, type ValuesOf } from 'neuron-mvc/plugin';

export const routeKeys = {
  can: setting.custom(
    'The ability that a visitor needs: update, Ticket.create, or true for that of the action.',
    { type: ['string', 'boolean'] },
    (node): string | boolean => {
      const text = node.kind === 'scalar' ? node.text.trim() : '';
      if (/^(?:true|false)$/i.test(text)) return text.toLowerCase() === 'true';
      if (/^(?:[\w/\\]+\.)?\w+$/.test(text)) return text;
      throw new Error('must be an ability, such as update or Ticket.create, or true');
    },
  ),
  public: setting.boolean('The route needs no ability, even under policies.strict.', {
    default: false,
  }),
};

export type Route = PluginRoute<ValuesOf<typeof routeKeys>>;

const ABILITY_OF_ACTION = new Map([
  ['index', 'view'],
  ['show', 'view'],
  ['new', 'create'],
  ['create', 'create'],
  ['edit', 'update'],
  ['update', 'update'],
  ['destroy', 'delete'],
]);

/** What a route's `can` asks for, by name. Either is undefined where the route does not tell. */
export function demandOf({ keys: { can }, action = '', loads }: Route): {
  model: string | undefined;
  ability: string | undefined;
} {
  const [ability, model = loads.at(-1)?.model] =
    typeof can === 'string' ? can.split('.').reverse() : [ABILITY_OF_ACTION.get(action)];
  return { model, ability };
}

/** Who may reach a route: its filters, and then its ability. */
export function accessColumn(route: Route): string {
  const { model = '?', ability = '?' } = demandOf(route);
  const last = route.keys.can ? `${model}.${ability}` : route.keys.public ? 'public' : 'unchecked';
  return [...route.filters, last].join(', ');
}
