import { fromValue } from '../../support/yaml/node.ts';
import { TreeSource } from './tree-source.ts';

export type SettingValues = Readonly<Record<string, Readonly<Record<string, unknown>> | undefined>>;

/** Settings given in code: `new MemorySource({ cache: { ttl: 60 } })`. */
export class MemorySource extends TreeSource {
  constructor(values: SettingValues = {}) {
    super(fromValue({ ...values }));
  }
}
