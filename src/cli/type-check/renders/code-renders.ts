import type { Expression, Node } from 'typescript/ast';
import type { RenderingMethod } from '../../../application/plugins/plugin.ts';
import type { Wiring } from '../../../application/wiring.ts';
import { layoutFile, missingTemplate, pageName } from '../../../views/view-names.ts';
import type { CodeReader, MethodCall } from './code-reader.ts';
import type { MethodPlace, ViewFolders } from './controller-folders.ts';
import { type CallSite, type Render, UNCHECKED } from './render.ts';

const STANDALONE = 'ViewSetup.render';

/** Collects what the application's code renders and shares, and reports pages that do not exist. */
export class CodeRenders {
  readonly renders: Render[] = [];
  /** The types that each name is shared with. */
  readonly shared = new Map<string, string[]>();
  /** Of the methods that matter, so that a file without one is not read. */
  readonly methodNames: ReadonlySet<string>;
  readonly #wiring: Wiring;
  readonly #foldersOf: (place: MethodPlace) => ViewFolders;
  readonly #methods: ReadonlyMap<string, RenderingMethod>;

  constructor(
    wiring: Wiring,
    foldersOf: (place: MethodPlace) => ViewFolders,
    pluginMethods: readonly [string, RenderingMethod][],
  ) {
    this.#wiring = wiring;
    this.#foldersOf = foldersOf;
    this.#methods = new Map([...pluginMethods, [STANDALONE, { key: 'page' }]]);
    const others = [...this.#methods.keys()].map((method) => method.replace(/^.*\./, ''));
    this.methodNames = new Set(['renderHtml', 'share', 'sharePerRequest', ...others]);
  }

  read(reader: CodeReader): void {
    for (const call of reader.callsOf(this.methodNames)) {
      const rendering = this.#methods.get(call.method);
      if (rendering) this.#readOptions(reader, call, rendering);
      else if (call.method.endsWith('.renderHtml')) this.#readRenderHtml(reader, call);
      else if (/^(?:Views\.share|ViewSetup\.sharePerRequest)$/.test(call.method)) {
        this.#readShare(reader, call);
      }
    }
  }

  #readShare(reader: CodeReader, { node, method }: MethodCall): void {
    const [name, value] = node.arguments;
    if (!value) return;
    const type = reader.valueType(value);
    for (const each of reader.choices(name) ?? []) {
      const shared = method === 'Views.share' ? type : `ReturnType<${type}>`;
      this.shared.set(each, [...(this.shared.get(each) ?? []), shared]);
    }
  }

  #readRenderHtml(reader: CodeReader, call: MethodCall): void {
    const [, data, pageNode, layoutNode] = call.node.arguments;
    // An override may add to the data, or lead to another page.
    const isOurs = call.method === 'Base.renderHtml';
    const { folders = [], areRouted = false } = call.place ? this.#foldersOf(call.place) : {};
    const found = (reader.choices(pageNode, 'index') ?? []).flatMap((page) => {
      const places = page.startsWith('/') ? [''] : folders;
      const names = places.map((folder) => pageName({ folder, page }, '.eta'));
      if (!isOurs) return names;
      const groups = areRouted ? names.map((name) => [name]) : [names];
      return groups.flatMap((group) =>
        this.#existing(reader, pageNode ?? call.name, 'page', group),
      );
    });
    if (!isOurs) {
      this.renders.push(...found.map((page) => ({ page, dataType: UNCHECKED })));
      return;
    }
    const layouts = (reader.choices(layoutNode, 'default') ?? []).map(layoutFile);
    if (layoutNode) {
      for (const name of layouts) this.#existing(reader, layoutNode, 'layout', [name]);
    }
    const site = siteOf(reader, call, pageNode, data);
    const given = { dataType: reader.dataType(data), keys: reader.keysOf(data), call: site };
    for (const page of found) this.#add({ ...given, page }, layouts);
  }

  /** A call such as `render({ page, data, layout })`. */
  #readOptions(reader: CodeReader, call: MethodCall, method: RenderingMethod): void {
    const options = reader.members(call.node.arguments[0]);
    const nameNode = options?.get(method.key);
    if (!options || !nameNode || reader.choices(options.get('format'), 'html')?.join() !== 'html')
      return;
    const { folder = '', variants = [''], adds } = method;
    const [data, layoutNode] = [options.get('data'), options.get('layout')];
    const isWhole = !options.has('defaults');
    const given = {
      // A plugin may render the same template in ways that the application's code does not show.
      dataType: isWhole && call.method === STANDALONE ? reader.dataType(data) : UNCHECKED,
      keys: reader.keysOf(data),
      adds: [...(adds ?? []), ...reader.keysOf(options.get('defaults'))],
      call: siteOf(reader, call, nameNode, data),
    };
    const layouts = reader.choices(layoutNode, method.layout) ?? [];
    for (const layout of layoutNode ? layouts : []) {
      const names = variants.map((variant) => layoutFile(layout + variant));
      if (layout !== method.layout) this.#existing(reader, layoutNode ?? nameNode, 'layout', names);
    }
    for (const written of reader.choices(nameNode) ?? []) {
      const stem = written.replace(/\.eta$/, '');
      const names = variants.map((variant) => pageName({ folder, page: stem + variant }, '.eta'));
      for (const page of this.#existing(reader, nameNode, 'page', names)) {
        const variant = variants[names.indexOf(page)];
        this.#add(
          { ...given, page },
          layouts.map((layout) => layoutFile(layout + variant)),
        );
      }
    }
  }

  #add(render: Render, layouts: readonly string[]): void {
    if (layouts.length === 0) this.renders.push(render);
    for (const layout of layouts) this.renders.push({ ...render, layout });
  }

  /** Those of `names` that exist. One must. */
  #existing(reader: CodeReader, node: Node, kind: 'page' | 'layout', names: string[]): string[] {
    const { runtime, problems } = this.#wiring;
    const { views } = runtime;
    const found = names.filter((name) => views.exists(name.replace(/\.eta$/, '')));
    if (found.length === 0 && names[0] !== undefined && !views.takesAnyPage) {
      const { message } = missingTemplate(views.folder, kind, names[0]);
      problems.error(reader.overlay.positionOf(node.getStart()), message);
    }
    return found;
  }
}

function siteOf(
  { overlay }: CodeReader,
  call: MethodCall,
  name: Node | undefined,
  data: Expression | undefined,
): CallSite {
  return {
    overlay,
    start: call.node.arguments.pos,
    nameAt: (name ?? call.name).getStart(),
    data: data && { start: data.getStart(), end: data.end },
  };
}
