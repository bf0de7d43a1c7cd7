import { generator } from 'neuron-mvc/plugin';

export const policyGenerator = generator({
  description: 'Write the policy of a model',
  arguments: '<model>',
  examples: ['neuron policy:generate Ticket'],
  async run({ args: [typed = ''], files }) {
    const model = await files.model(typed.replace(/(?<=.)[-_]?policy$/i, ''));
    const file = files.app('policies', `${files.name(model.name, 'a policy').path}-policy.ts`);
    const values = { model: model.name, from: files.specifier(file, model.file) };
    files.create(file, files.render(new URL('policy.ts.tpl', import.meta.url), values));
    files.note(
      `It refuses everyone until you write its rules. Then add load: ${model.name} and can: true to the resource.`,
    );
  },
});
