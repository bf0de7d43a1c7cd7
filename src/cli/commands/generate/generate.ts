import { relative } from 'node:path';
import { Problems } from '../../../support/errors/problems.ts';
import type { ProgramContext } from '../../command.ts';
import { planApplication } from '../../generators/application.ts';
import { planAuth } from '../../generators/auth.ts';
import { planController } from '../../generators/controller.ts';
import { parseFields } from '../../generators/fields.ts';
import { type Action, applyPlan } from '../../generators/files/apply-plan.ts';
import type { Plan } from '../../generators/files/plan.ts';
import { planListener } from '../../generators/listener.ts';
import { parseModelName, planModel } from '../../generators/model.ts';
import {
  planCommand,
  planEvent,
  planFilter,
  planInitializer,
  planRequest,
} from '../../generators/one-file.ts';
import { planScaffold } from '../../generators/scaffold/index.ts';
import { Target } from '../../generators/target.ts';
import { loadSources } from '../../load-sources.ts';
import { writeEditorSchemas } from '../../plugins/editor-schemas.ts';
import { openProject } from '../../project.ts';
import { paint, print } from '../../terminal.ts';
import { freshTypes, typesFileOf, writeTypes } from '../../types/write-types.ts';

export interface GeneratorOptions {
  readonly force?: boolean;
  readonly dryRun?: boolean;
  readonly api?: boolean;
  readonly config?: string;
  readonly from?: string;
  readonly event?: string;
}

type Generator = (
  target: Target,
  name: string,
  rest: string[],
  options: GeneratorOptions & ProgramContext,
) => unknown;

const GENERATORS = {
  scaffold: planScaffold,
  auth: planAuth,
  controller: planController,
  model: (target, name, fields) => planModel(target, parseModelName(name), parseFields(fields)),
  request: planRequest,
  filter: planFilter,
  event: planEvent,
  listener: (target, name, _rest, { event }) => planListener(target, name, event),
  initializer: planInitializer,
  command: (target, name, _rest, { builtInNames }) => planCommand(target, name, builtInNames),
} satisfies Record<string, Generator>;

export type GeneratorName = keyof typeof GENERATORS;

const COLOURS = {
  create: 'green',
  update: 'cyan',
  overwrite: 'yellow',
  identical: 'dim',
  keep: 'dim',
} as const satisfies Record<Action, string>;

export async function generateApplication(
  folder: string,
  options: GeneratorOptions,
): Promise<void> {
  const { api = false, force = false, from } = options;
  await carryOut(await planApplication(folder, { api, force, from }), options);
}

export async function generate(
  kind: GeneratorName,
  [name = '', ...rest]: readonly string[],
  options: GeneratorOptions & ProgramContext,
): Promise<void> {
  const generator: Generator = GENERATORS[kind];
  await runGenerator(options, (target) => generator(target, name, rest, options));
}

export async function runGenerator(
  options: GeneratorOptions,
  plan: (target: Target) => unknown,
): Promise<void> {
  const target = new Target(await openProject(options.config), options);
  await plan(target);
  await target.finish();
  await carryOut(target.plan, options);
  if (!options.dryRun) await refreshTypes(options);
}

/** So that an editor knows the new routes at once. Mistakes are for `neuron types` to report. */
async function refreshTypes({ config }: GeneratorOptions): Promise<void> {
  const project = await openProject(config);
  await loadSources(project.root);
  const file = typesFileOf(project);
  const source = await freshTypes(project, file, new Problems());
  if (source !== undefined) writeTypes(file, source);
  await writeEditorSchemas(project);
}

export async function carryOut(plan: Plan, { dryRun }: GeneratorOptions): Promise<void> {
  for (const { file, action } of await applyPlan(plan, { dryRun })) {
    print(`${paint(COLOURS[action], action.padStart(9))}  ${relative(plan.root, file)}`);
  }
  for (const note of plan.notes) print(`\n${note}`);
  if (dryRun) print('\nThis was a dry run: nothing was written.');
  else if (plan.nextCommands.length > 0) print(`\nNext:\n  ${plan.nextCommands.join('\n  ')}`);
}
