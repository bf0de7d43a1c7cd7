import type { Readable } from 'node:stream';
import {
  type DtoDescription,
  type FieldDescription,
  inputPaths,
  labelOf,
  shapeOf,
} from '../../dto/description.ts';
import { readPath } from '../../dto/paths.ts';
import { toFile } from '../../dto/types/files.ts';
import { keptAs } from '../../dto/uploads/kept-as.ts';
import { UploadedFile } from '../../dto/uploads/uploaded-file.ts';
import { type ErrorsByPath, ValidationError } from '../../dto/validation/validation-error.ts';
import type { Exchange } from '../exchange.ts';
import { limitExceeded } from '../input/refusals.ts';
import { TemporaryFiles } from '../input/temporary-files.ts';
import { wantsHtml } from '../negotiate.ts';
import type { Request } from '../request.ts';
import type { Stage } from '../stage.ts';
import { formErrors } from './form-errors.ts';

export interface KeptUpload {
  readonly name: string;
  readonly size: number;
  open(): Promise<Readable>;
  /** Called once the form has been accepted. */
  discard(): Promise<void>;
}

/** Holds the uploads of a form that is shown again. */
export interface UploadKeeper {
  /** Gives the token with which the sender can claim it, or nothing if it is not kept. */
  keep(file: UploadedFile, request: Request): Promise<string | undefined>;
  /** Gives nothing for a token that has expired, or is another sender's. */
  claim(token: string, request: Request): Promise<KeptUpload | undefined>;
}

/** A place in the body where the DTO expects a file, or a list of them. */
interface FileInput {
  readonly field: FieldDescription;
  readonly label: string;
  readonly path: string;
  readonly holder: Record<string, unknown>;
  readonly key: string;
}

/** Tells a token from the text that a client may send in place of a file. */
const MARK = 'kept:';

/** Stands inside the form's stage: it turns tokens into uploads, and on failure uploads into tokens. */
export function keptUploadsStage(keeper: UploadKeeper, description: DtoDescription): Stage {
  return (next) => async (exchange) => {
    if (exchange.body?.kind !== 'form') return next(exchange);
    const inputs = [...fileInputs(description, exchange.body.value, '')];
    const claims = new Claims(keeper, exchange);
    try {
      await claims.restore(inputs);
      const response = await next(exchange);
      if (response.status < 400) await claims.discard();
      return response;
    } catch (error) {
      const errors = formErrors(error, description, exchange.dto);
      if (errors && wantsHtml(exchange)) await keepValid(inputs, errors, keeper, exchange);
      throw error;
    }
  };
}

/** The kept uploads that one request brings back. They count against its limits as new ones do. */
class Claims {
  readonly #keeper: UploadKeeper;
  readonly #exchange: Exchange;
  readonly #temporary = new TemporaryFiles();
  readonly #claimed: KeptUpload[] = [];
  readonly #used = { max_files: 0, max_upload_size: 0 };

  constructor(keeper: UploadKeeper, exchange: Exchange) {
    this.#keeper = keeper;
    this.#exchange = exchange;
    exchange.state.afterSend(() => this.#temporary.remove());
  }

  async restore(inputs: readonly FileInput[]): Promise<void> {
    for (const file of inputs.flatMap(valuesOf).filter(isUpload)) {
      this.#spend('max_files', 1);
      this.#spend('max_upload_size', file.size);
    }
    const failures = [];
    for (const input of inputs) {
      if (await this.#restoreOne(input)) continue;
      const message = `${input.label} is no longer kept. Choose the file again.`;
      failures.push({ path: input.path, code: 'custom' as const, message, params: {} });
    }
    if (failures.length > 0) throw new ValidationError(failures);
  }

  /** What stays behind expires anyway, so a failure here does not fail the request. */
  async discard(): Promise<void> {
    await Promise.allSettled(this.#claimed.map((kept) => kept.discard()));
  }

  async #restoreOne(input: FileInput): Promise<boolean> {
    const values = valuesOf(input);
    if (!values.some(isToken)) return true;
    const isList = input.field.type === 'array';
    const chosen = values.filter(isUpload);
    // A new choice joins a list, and replaces a single file.
    const tokens = isList || chosen.length === 0 ? new Set(values.filter(isToken)) : [];
    const claimed = [];
    for (const token of tokens) claimed.push(await this.#claim(token));
    const files = [...claimed.filter(isUpload), ...chosen];
    input.holder[input.key] = isList ? files : files.at(-1);
    return claimed.every(isUpload);
  }

  async #claim(token: string): Promise<UploadedFile | undefined> {
    this.#spend('max_files', 1);
    const kept = await this.#keeper.claim(token.slice(MARK.length), this.#exchange.request);
    if (!kept) return undefined;
    this.#spend('max_upload_size', kept.size);
    const file = await this.#temporary.save(await kept.open(), kept.name);
    if (file) keptAs.set(file, token);
    this.#claimed.push(kept);
    return file;
  }

  #spend(limit: 'max_files' | 'max_upload_size', amount: number): void {
    const limits = this.#exchange.runtime.requests;
    this.#used[limit] += amount;
    if (this.#used[limit] > limits[limit]) throw limitExceeded(limit, limits);
  }
}

async function keepValid(
  inputs: readonly FileInput[],
  errors: ErrorsByPath,
  keeper: UploadKeeper,
  { request }: Exchange,
): Promise<void> {
  for (const input of inputs) {
    const { items } = input.field;
    for (const [index, file] of valuesOf(input).entries()) {
      if (!isUpload(file)) continue;
      const isRefused = Object.hasOwn(errors, items ? `${input.path}.${index}` : input.path);
      if (isRefused || toFile(file, items ?? input.field) !== file) keptAs.delete(file);
      else if (!keptAs.has(file)) await keep(file, keeper, request);
    }
  }
}

/** The visitor must get the form back, even if the store is down. */
async function keep(file: UploadedFile, keeper: UploadKeeper, request: Request): Promise<void> {
  try {
    const token = await keeper.keep(file, request);
    if (token) keptAs.set(file, MARK + token);
  } catch (err) {
    request.log.warn({ err }, 'The upload of a failed form could not be kept.');
  }
}

function* fileInputs(shape: DtoDescription, values: unknown, prefix: string): Generator<FileInput> {
  for (const [name, field] of shape.fields) {
    const keys = inputPaths(name, field, shape).find(
      (each) => readPath(values, each) !== undefined,
    );
    if (!keys || field.input) continue;
    const holder = readPath(values, keys.slice(0, -1)) as FileInput['holder'];
    const key = keys.at(-1) ?? '';
    const path = prefix + name;
    const item = field.items ?? field;
    const inner = shapeOf(item);
    if (item.type === 'file') yield { field, label: labelOf(name, field), path, holder, key };
    if (!inner || typeof holder[key] !== 'object') continue;
    if (!field.items) yield* fileInputs(inner, holder[key], `${path}.`);
    for (const [index, row] of field.items ? Object.values(holder[key] ?? {}).entries() : [])
      yield* fileInputs(inner, row, `${path}.${index}.`);
  }
}

function valuesOf({ holder, key }: FileInput): unknown[] {
  return [holder[key]].flat();
}

function isUpload(value: unknown): value is UploadedFile {
  return value instanceof UploadedFile;
}

function isToken(value: unknown): value is string {
  return typeof value === 'string' && value.startsWith(MARK);
}
