import { Base } from 'neuron-mvc';
import type { Contract } from '../services/contract.ts';
import { Presenter } from '../services/presenter.ts';

export abstract class ApiController extends Base {
  protected get contract(): Contract {
    return this.app.registry.require('contract');
  }

  protected get present(): Presenter {
    return new Presenter(this.contract);
  }
}
