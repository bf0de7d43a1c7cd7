import { Base[%= api ? '' : ', HttpResponseStatus' %] } from 'neuron-mvc';

export class [%= name.pascal %]Controller extends Base {
  [% for (const action of actions) { %]
  [% if (action !== actions[0]) { %]

  [% } %]
  [%= action.camel %]() {
    [% if (api) { %]
    return { action: '[%= action.camel %]' };
    [% } else { %]
    return this.renderHtml(HttpResponseStatus.OK, {}, '[%= action.snake %]');
    [% } %]
  }
  [% } %]
}
