import { Base[%= api ? '' : ', HttpResponseStatus' %] } from 'neuron-mvc';

export class HomeController extends Base {
  index() {
    [% if (api) { %]
    return { message: 'Welcome', version: this.app.version };
    [% } else { %]
    return this.renderHtml(HttpResponseStatus.OK, { environment: this.app.environment });
    [% } %]
  }
}
