import { posix } from 'node:path';
import { generator } from 'neuron-mvc/plugin';

const template = (name: string): URL => new URL(`./templates/${name}.tpl`, import.meta.url);

export const generators = {
  'job:generate': generator({
    description: 'Write a background job and its test',
    arguments: '<name>',
    examples: ['neuron job:generate SendDigest'],
    run({ args: [typed = ''], files }) {
      const name = files.name(typed, 'a job');
      const job = files.app('jobs', `${name.path}.ts`);
      const test = files.test('jobs', `${name.path}.test.ts`);
      const from = posix.relative(posix.dirname(slashed(test)), slashed(job));
      files.create(job, files.render(template('job.ts'), name));
      files.create(test, files.render(template('job.test.ts'), { name, from }));
      files.note('If this is the first job, run "neuron db:migrate" for the tables of the queue.');
    },
  }),
};

function slashed(path: string): string {
  return path.replaceAll('\\', '/');
}
