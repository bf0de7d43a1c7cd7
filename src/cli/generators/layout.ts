import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { displayPath } from '../../support/errors/problems.ts';
import { render } from './files/template.ts';
import type { Target } from './target.ts';

/** Adds a line to the partial that `neuron new` puts at the top of every page. */
export function addToNavigation(target: Target, line: string): void {
  const { plan } = target;
  const layout = target.view('layouts/default.eta');
  const file = target.view('partials/nav.eta');
  if (existsSync(layout) && !existsSync(file)) {
    plan.notes.push(`There is no ${displayPath(file)}, so add this to your layout:\n  ${line}`);
    return;
  }
  ensureLayout(target);
  plan.edit(file, (text) =>
    text.includes(line) ? text : `${`${text.trimEnd()}\n${line}`.trimStart()}\n`,
  );
}

/** Generated pages render in the default layout, which an application may not have yet. */
export function ensureLayout(target: Target): void {
  const { plan, project } = target;
  const layout = target.view('layouts/default.eta');
  if (existsSync(layout)) return;
  const publicFolder = resolve(project.basePath, project.settings.get('server', 'public_path'));
  plan.create(layout, render('new/views/layouts/default.eta', { title: 'Application' }));
  plan.ensure(target.view('partials/nav.eta'), '');
  plan.ensure(resolve(publicFolder, 'app.css'), render('new/public/app.css'));
}
