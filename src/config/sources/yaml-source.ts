import { readYamlFile } from '../../support/yaml/read-yaml.ts';
import { TreeSource } from './tree-source.ts';

/** The settings in a YAML file. */
export class YamlSource extends TreeSource {
  constructor(file: string) {
    super(readYamlFile(file));
  }
}
