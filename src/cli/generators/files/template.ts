import { readFileSync } from 'node:fs';
import { Eta } from 'eta';

// Tags of their own, so that the template of a view can hold Eta's usual ones as text.
const eta = new Eta({ tags: ['[%', '%]'], autoEscape: false, autoTrim: false, useWith: true });

const LINE_OF_CODE = /^[ ]*(\[%(?!=)(?:(?!%\]).)*%\])\n/gm;

/**
 * Renders `templates/<name>.tpl`, or the file of a URL. Values are printed as they are, so each must
 * be a checked name or a finished literal.
 */
export function render(name: string | URL, values: object = {}): string {
  const file = name instanceof URL ? name : new URL(`../templates/${name}.tpl`, import.meta.url);
  const source = readFileSync(file, 'utf8');
  // A line that holds only code prints nothing, not even its indentation.
  const template = source.replaceAll('\r\n', '\n').replace(LINE_OF_CODE, '$1');
  return eta.renderString(template, {
    ...values,
    partial: (other: string) => render(other, values),
  });
}
