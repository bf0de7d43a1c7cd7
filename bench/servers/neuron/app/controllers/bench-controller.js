import { Base } from 'neuron-mvc';
import { rows, userOf } from '../../../work.js';

let visits = 0;

export class BenchController extends Base {
  user(request) {
    return userOf(request.params.id);
  }

  signUp(request) {
    return request.dto;
  }

  table() {
    return this.renderHtml(200, { title: 'Customers', rows }, 'table');
  }

  changing() {
    return this.renderHtml(200, { title: `Visit ${++visits}`, rows }, 'table');
  }

  guide() {
    return this.renderMarkdown(200, {}, 'guide');
  }
}
