import { fileURLToPath } from 'node:url';
import { type Position, Problems } from '../../support/errors/problems.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { MapReader } from '../../support/yaml/map-reader.ts';
import { fromValue, type YamlNode } from '../../support/yaml/node.ts';
import { readYamlFile } from '../../support/yaml/read-yaml.ts';
import { type Assembler, assembler } from '../assembler.ts';
import { parseJson } from '../compile/collections.ts';
import {
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  shapeOf,
} from '../description.ts';
import { applyRoutes, EACH, type Route, type Step } from './apply.ts';

export interface Mapper {
  /** Checks every target against the DTO, and gives what maps one source or many into it. */
  to<T extends object>(Class: DescribedClass<T>): Assembler<unknown, T>;
}

interface Line {
  readonly at: Position;
  readonly source: string[];
  readonly to: string;
  /** Without its first segment, which names the DTO. */
  readonly target: string[];
}

const UNSAFE = ['__proto__', 'constructor', 'prototype'];

/**
 * Maps source paths to DTO paths. Lists need no index, and a source may have several targets.
 *
 * ```ts
 * mapper({ 'phones.value': 'contact.phoneNumbers.number' }).to(Contact).one(source);
 * ```
 */
export function mapper(map: Readonly<Record<string, string | readonly string[]>>): Mapper {
  return readMapper(fromValue({ map }));
}

/** Reads a file with `map: {source.path: dto.path}`. */
export function loadMapper(file: string | URL): Mapper {
  return readMapper(readYamlFile(file instanceof URL ? fileURLToPath(file) : file));
}

function readMapper(root: YamlNode): Mapper {
  const problems = new Problems();
  const top = new MapReader(root, '', problems);
  top.allowOnly(['map']);
  if (!top.node('map')) top.report('map', 'a mapping needs its paths under "map:".');
  const map = top.child('map', '{user.name: dto.username}');
  const lines = map ? map.keys().flatMap((source) => readLines(map, source)) : [];
  problems.throwIfAny('E_INVALID_MAPPING');
  return {
    to(Class) {
      const routes = routesFor(lines, describeDto(Class));
      return assembler(Class, (source) => {
        const data = typeof source === 'string' ? parseJson(source) : source;
        // Validation says what is wrong with a source that is no object.
        return typeof data === 'object' && data !== null
          ? applyRoutes(routes, data)
          : (source as object);
      });
    },
  };
}

function readLines(map: MapReader, from: string): Line[] {
  return (map.texts(from) ?? ['']).flatMap((to) => {
    const source = from.split('.');
    const [, ...target] = to.split('.');
    const unsafe = [...source, ...target].find((key) => UNSAFE.includes(key));
    if (unsafe) {
      map.report(from, `"${unsafe}" cannot be part of a path.`);
    } else if ([...source, ...target].includes('')) {
      map.report(from, `"${from}: ${to}" has an empty segment.`);
    }
    return { at: map.placeOf(from), source, to, target };
  });
}

function routesFor(lines: readonly Line[], description: DtoDescription): Route[] {
  const problems = new Problems();
  const paths = lines.map(({ target }) => target.join('.'));
  const routes = lines.map((line, index) => {
    const path = paths[index] ?? '';
    if (path !== '' && paths.indexOf(path) < index)
      problems.error(line.at, `"${path}" is the target of two sources.`);
    const isFrame = paths.some((other) => other.startsWith(`${path}.`));
    return { source: line.source, target: stepsFor(line, description, problems), isFrame };
  });
  problems.throwIfAny('E_INVALID_MAPPING');
  return routes;
}

function stepsFor(
  { at, to, target }: Line,
  description: DtoDescription,
  problems: Problems,
): Step[] {
  if (target.length === 0) {
    const advice = `Write it as dto.${to || 'field'}.`;
    problems.error(
      at,
      `the target "${to}" names no field, because its first segment is the DTO's name. ${advice}`,
    );
  }
  const steps: Step[] = [];
  let shape: DtoDescription | undefined = description;
  for (const [index, key] of target.entries()) {
    let field: FieldDescription | undefined = shape?.fields.get(key);
    if (!field && shape?.unknownKeys === 'keep') return [...steps, ...target.slice(index)];
    if (!field) {
      const hint = didYouMean(key, shape?.fields.keys() ?? []);
      problems.error(at, `the DTO has no field "${target.slice(0, index + 1).join('.')}".${hint}`);
      break;
    }
    if (field.input) problems.error(at, `"${key}" takes no input, so it cannot be a target.`);
    steps.push(key);
    for (; field?.type === 'array'; field = field.items) steps.push(EACH);
    shape = field && shapeOf(field);
  }
  return steps;
}
