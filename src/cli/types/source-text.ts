import { dirname, relative, sep } from 'node:path';

export function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function propertyName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

/** Lines between braces, one level deeper. */
export function block(lines: readonly string[], open = '{', close = '}'): string {
  return [open, ...lines.map((line) => line.replace(/^/gm, '  ')), close].join('\n');
}

/** The quoted specifier by which the file `from` imports `file`. */
export function importPath(from: string, file: string): string {
  const path = relative(dirname(from), file).replaceAll(sep, '/').replace(/ts$/, 'js');
  return quote(path.startsWith('../') ? path : `./${path}`);
}

/** The type of a module's export, as the file `from` names it. */
export function typeOfExport(from: string, file: string, exportName: string): string {
  const module = `typeof import(${importPath(from, file)})`;
  const name = propertyName(exportName);
  return name === exportName ? `${module}.${name}` : `(${module})[${name}]`;
}
