import type { Render } from '../renders/render.ts';
import type { ReadTemplate } from './read-template.ts';

/** The templates, and how they lead to each other. */
export class TemplateSet {
  readonly all: readonly ReadTemplate[];
  readonly renders: readonly Render[];
  readonly #byName: ReadonlyMap<string, ReadTemplate>;
  readonly #handed = new Map<string, Set<string>>();

  constructor(all: readonly ReadTemplate[], renders: readonly Render[]) {
    this.all = all;
    this.#byName = new Map(all.map((template) => [template.name, template]));
    // A layout that the page chooses takes the place of the action's.
    this.renders = renders.map((render) => {
      const chooses = this.get(render.page)?.uses.some(({ kind }) => kind === 'layout');
      return chooses ? { ...render, layout: undefined } : render;
    });
    for (const { page, layout, keys = [], adds = [] } of this.renders) {
      this.#hand(page, [...keys, ...adds]);
      if (layout) this.#hand(layout, [...keys, ...adds, ...(this.get(page)?.assigned ?? [])]);
    }
    for (const { uses, assigned } of all) {
      for (const { target, keys } of uses) this.#hand(target, [...keys, ...assigned]);
    }
  }

  get(name: string | undefined): ReadTemplate | undefined {
    return name === undefined ? undefined : this.#byName.get(name.normalize());
  }

  rendersOf({ name }: ReadTemplate): Render[] {
    return this.renders.filter(({ page }) => page.normalize() === name);
  }

  isUsedAs(kind: 'partial' | 'layout', { name }: ReadTemplate): boolean {
    if (kind === 'layout' && name.startsWith('layouts/')) return true;
    return this.all.some(({ uses }) =>
      uses.some((use) => use.kind === kind && use.target === name),
    );
  }

  layoutsOf(template: ReadTemplate): ReadTemplate[] {
    const chosen = template.uses
      .filter(({ kind }) => kind === 'layout')
      .map(({ target }) => target);
    const names = [...chosen, ...this.rendersOf(template).map(({ layout }) => layout)];
    return [...new Set(names)].flatMap((name) => this.get(name) ?? []);
  }

  /** The names in the data that may reach a template. They hide shared values of the same name. */
  handedTo({ name }: ReadTemplate): string[] {
    return [...(this.#handed.get(name) ?? [])];
  }

  #hand(name: string, keys: readonly string[]): void {
    const known = this.#handed.get(name) ?? new Set();
    const fresh = keys.filter((key) => !known.has(key));
    if (fresh.length === 0) return;
    this.#handed.set(name, new Set([...known, ...fresh]));
    for (const { target } of this.get(name)?.uses ?? []) this.#hand(target, fresh);
  }
}
