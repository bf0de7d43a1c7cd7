import { humanize, kebabCase } from '../../support/text/naming.ts';
import { parseFields } from './fields.ts';
import { render } from './files/template.ts';
import { cannotName, checkClassName, checkVariableName, parseName } from './names.ts';
import { requestSource } from './request.ts';
import type { Target } from './target.ts';

export function planRequest(target: Target, typed: string, fields: readonly string[]): void {
  const name = parseName(typed, 'a request');
  const source = requestSource(parseFields(fields), { depth: 2 + name.folders.length });
  target.plan.create(target.config('requests', `${name.viewFolder}.yaml`), source);
  target.plan.notes.push(`Guard a route with it: request: ${name.viewFolder}`);
}

export function planFilter(target: Target, typed: string): void {
  const name = parseName(typed, 'a filter');
  checkVariableName(name, 'a filter');
  // A file wins over a built-in filter, and the generated one lets every request pass.
  const builtIn = ['csrf', ...target.project.settings.limits().keys()];
  const hidden = builtIn.find((each) => kebabCase(each) === name.path);
  if (hidden) cannotName(typed, 'a filter', `it would switch off the built-in filter ${hidden}`);
  target.plan.create(
    target.app('filters', `${name.path}.ts`),
    render('single/filter.ts', { name }),
  );
  target.plan.notes.push(`Put it in front of a route: filters: [${name.path}]`);
}

export function planEvent(target: Target, typed: string): void {
  const name = parseName(typed, 'an event');
  checkClassName(name, 'an event');
  target.plan.create(target.app('events', `${name.path}.ts`), render('single/event.ts', { name }));
}

export function planInitializer(target: Target, typed: string): void {
  const name = parseName(typed, 'an initializer');
  checkClassName(name, 'an initializer');
  const source = render('single/initializer.ts', { name });
  target.plan.create(target.app('initializers', `${name.path}.ts`), source);
}

/** `report:send` lies in `app/commands/report/send.ts`. */
export function planCommand(target: Target, typed: string, builtInNames: readonly string[]): void {
  const name = parseName(typed.replaceAll(':', '/'), 'a command');
  const commandName = name.path.replaceAll('/', ':');
  if ([...builtInNames, 'help'].includes(commandName)) {
    cannotName(typed, 'a command', 'neuron has that command already');
  }
  const source = render('single/command.ts', { commandName, title: humanize(commandName) });
  target.plan.create(target.app('commands', `${name.path}.ts`), source);
  target.plan.nextCommands.push(`npx neuron ${commandName}`);
}
