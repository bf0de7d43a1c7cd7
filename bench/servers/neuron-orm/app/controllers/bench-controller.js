import { Base } from 'neuron-mvc';
import { byMessage } from '../../../work.js';
import { Fortune } from '../models/fortune.js';

export class BenchController extends Base {
  async fortunes() {
    const fortunes = await Fortune.all();
    return this.renderHtml(200, { fortunes: fortunes.sort(byMessage) }, 'fortunes');
  }
}
