import { type ChildProcess, execFile } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Project } from '../../application/project.ts';
import { formatProblem, type Problem } from '../../support/errors/problems.ts';
import { count, note, paint } from '../terminal.ts';
import { compilerObstacle } from '../type-check/compiler.ts';

const NEURON = fileURLToPath(new URL(`../neuron${extname(import.meta.url)}`, import.meta.url));
/** Long enough for the browser to have fetched the new page. */
const SETTLE_MS = 300;
const MOST_SHOWN = 20;
const LONGEST_REPORT = 16 * 1024 * 1024;

/** Runs `neuron check --types` beside the server, at low priority, and prints what it finds. */
export class TypeReporter {
  readonly #project: Omit<Project, 'plugins'>;
  readonly #env: NodeJS.ProcessEnv;
  #timer: NodeJS.Timeout | undefined;
  #running: ChildProcess | undefined;
  #hadProblems = false;

  constructor(project: Omit<Project, 'plugins'>, env: NodeJS.ProcessEnv) {
    this.#project = project;
    this.#env = env;
  }

  /** Takes the place of a check that is under way. Without a compiler, it does nothing. */
  check(): void {
    this.cancel();
    if (compilerObstacle(this.#project.root)) return;
    this.#timer = setTimeout(() => this.#start(), SETTLE_MS);
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#running?.kill('SIGKILL');
    this.#running = undefined;
  }

  #start(): void {
    const { root, configDir } = this.#project;
    const args = [...process.execArgv, NEURON, 'check', '--types', '--json', '--config', configDir];
    const options = { cwd: root, env: this.#env, maxBuffer: LONGEST_REPORT };
    const child = execFile(process.execPath, args, options, (error, report, remarks) => {
      if (this.#running !== child) return;
      this.#running = undefined;
      try {
        this.#show(JSON.parse(report).errors);
      } catch {
        note(`The types were not checked: ${remarks.trim() || error?.message}`);
      }
    });
    this.#running = child;
    try {
      if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
    } catch {
      // It has ended already, or the system allows no change.
    }
  }

  #show(problems: readonly Problem[]): void {
    for (const problem of problems.slice(0, MOST_SHOWN)) {
      note(`${paint('red', 'error')} ${formatProblem(problem)}`);
    }
    const rest = problems.length > MOST_SHOWN ? ' "neuron check --types" lists them all.' : '';
    if (problems.length > 0) note(`${count(problems.length, 'type problem')}.${rest}`);
    else if (this.#hadProblems) note(paint('green', 'No type problems.'));
    this.#hadProblems = problems.length > 0;
  }
}
