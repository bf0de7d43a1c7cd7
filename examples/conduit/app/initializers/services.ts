import { type Application, dto, field, type Initializer } from 'neuron-mvc';
import { CONTRACT_1, CONTRACT_2, type Contract } from '../services/contract.ts';
import { Tokens } from '../services/tokens.ts';

declare module 'neuron-mvc' {
  interface RegistryEntries {
    contract: Contract;
    tokens: Tokens;
  }
}

class ConduitSettings extends dto({
  contract: field.integer().range({ min: 1, max: 2 }),
  tokenDays: field.integer().range({ min: 1 }),
  tokenSecret: field.string().length({ min: 32 }).sensitive().optional(),
}) {}

export default class Services implements Initializer {
  run({ settings, registry }: Application) {
    const { contract, tokenDays, tokenSecret } = settings.validate('conduit', ConduitSettings);
    registry.set('contract', contract === 1 ? CONTRACT_1 : CONTRACT_2);
    registry.set('tokens', new Tokens(tokenDays, tokenSecret));
  }
}
