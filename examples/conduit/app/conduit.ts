import { Application, dto, field } from 'neuron-mvc';
import { Secret } from './models/secret.ts';
import { CONTRACTS, type Contract } from './services/contract.ts';
import { Tokens } from './services/tokens.ts';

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

export class Conduit extends Application {
  override async onStart() {
    const { contract, tokenDays, tokenSecret } = this.settings.validate('conduit', ConduitSettings);
    await this.migrate();
    const secret = tokenSecret ?? (await Secret.named('tokens'));
    this.registry.set('tokens', new Tokens(secret, tokenDays));
    this.registry.set('contract', contract === 1 ? CONTRACTS.first : CONTRACTS.second);
  }
}
