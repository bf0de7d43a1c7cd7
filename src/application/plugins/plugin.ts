import type { Section, ValuesOf } from '../../config/setting.ts';
import type { Schema } from '../../orm/migrations/index.ts';
import type { MaybePromise } from '../../support/maybe-promise.ts';
import type { Application } from '../application.ts';
import type { ApplicationCommand } from './command.ts';
import type { GeneratedText, GeneratorFiles, PluginGenerator } from './generator.ts';
import type { PluginHost } from './host.ts';
import type { PluginRoute } from './plugin-route.ts';

/** What plugins add to the result of `bootForTest`. A plugin merges its own into it. */
// biome-ignore lint/suspicious/noEmptyInterface: plugins merge into it
export interface TestHelpers {}

/** The values that plugins give every template. A plugin merges its own into it. */
// biome-ignore lint/suspicious/noEmptyInterface: plugins merge into it
export interface ViewValues {}

/** A method that takes an object with the name of a template, its `data` and its `layout`. */
export interface RenderingMethod {
  /** The key that names the template. */
  readonly key: string;
  /** Where its templates lie, under the views folder. */
  readonly folder?: string;
  /** Endings of the name, such as `''` and `'.text'`. Each that exists is rendered, and one must. */
  readonly variants?: readonly string[];
  /** The layout where the call names none, if it exists. */
  readonly layout?: string;
  /** The names of the values that it gives templates besides the data. */
  readonly adds?: readonly string[];
}

/** What a command knows of an application that it has not booted. */
export interface PluginProject<Settings> {
  /** The plugin's own section. */
  readonly settings: Settings;
  readonly configDir: string;
}

export interface PluginMigration {
  up(schema: Schema): unknown;
  down(schema: Schema): unknown;
}

// As a method, so that a plugin with keys of its own is still a `Plugin`.
type RouteColumn<Keys> = { cell(route: PluginRoute<Keys>): string }['cell'];

/** Commands read all but `setup` without booting the application. */
export interface Plugin<Settings extends Section = Section, Keys extends Section = Section> {
  /** In snake_case. It also names the settings section. */
  readonly name: string;
  /** The names of plugins that must be on too. They are set up first. */
  readonly requires?: readonly string[];
  /** The names of plugins that it can do without. Those that are on are set up first. */
  readonly after?: readonly string[];
  readonly settings?: Settings;
  /**
   * By section and key, values for the settings that it demands in production. A generator that
   * turns it on writes the missing ones to `.env`, so that a build still runs on that machine.
   */
  localSettings?(configured: Application['settings']): Record<string, Record<string, string>>;
  /** Keys for routes.yaml. A group or a resource hands them down to its routes. */
  readonly routeKeys?: Keys;
  /** Columns for `mvc:routes:list`, by their headings. */
  readonly routeColumns?: Readonly<Record<string, RouteColumn<ValuesOf<Keys>>>>;
  /** They run in this order, ahead of the application's. Never rename or change a released one. */
  readonly migrations?: Readonly<Record<string, PluginMigration>>;
  readonly commands?: Readonly<Record<string, ApplicationCommand>>;
  readonly generators?: Readonly<Record<string, PluginGenerator>>;
  /** For `neuron check --types`: its methods that render templates, each as `Interface.method`. */
  readonly renders?: Readonly<Record<string, RenderingMethod>>;
  /** Declarations that follow from the application's files, for `neuron types` to write. */
  types?(project: PluginProject<ValuesOf<Settings>>): string;
  /** Keeps a text that a generator writes, and gives the expression that shows it. One plugin may. */
  generatedText?(
    text: GeneratedText,
    project: PluginProject<ValuesOf<Settings>> & { readonly files: GeneratorFiles },
  ): string;
  readonly testing?: {
    /** Values for the section that keep a test apart. `folder` is the test's own, and empty. */
    settings?(folder: string): Partial<ValuesOf<Settings>>;
    /** What `bootForTest` gives beside `app` and `client`. */
    helpers?(app: Application): MaybePromise<object>;
  };
  /** Runs at each boot, once the database is open and before the initializers. */
  setup?(app: Application, host: PluginHost<ValuesOf<Settings>, ValuesOf<Keys>>): unknown;
}

/**
 * The default export of a module that `system.plugins` lists.
 *
 * ```ts
 * export default plugin({
 *   name: 'greeting',
 *   settings: { text: setting.string('What to say.', { default: 'Hello' }) },
 *   setup(app, { settings }) {
 *     app.route({ route: '/greeting' }, () => settings.text);
 *   },
 * });
 * ```
 */
export function plugin<
  Settings extends Section = Record<never, never>,
  Keys extends Section = Record<never, never>,
>(declaration: Plugin<Settings, Keys>): Plugin<Settings, Keys> {
  return declaration;
}
