export { type Assembler, assembler } from './assembler.ts';
export type { ValidationOptions } from './compile/run.ts';
export type { DtoOptions } from './description.ts';
export type { Draft } from './draft.ts';
export { type Dto, dto } from './dto.ts';
export type { DtoClass } from './dto-types.ts';
export type { Field } from './field.ts';
export { field } from './fields.ts';
export { loadMapper, type Mapper, mapper } from './mapper/mapper.ts';
export type { FailureCode, ValidationMessages } from './messages.ts';
export type { SynthType } from './synth/built-ins.ts';
export { Synth, type SynthOptions } from './synth/synth.ts';
export { UploadedFile } from './uploaded-file.ts';
export {
  type ErrorsByPath,
  ValidationError,
  type ValidationFailure,
  type ValidationResult,
} from './validation-error.ts';
export { loadDto } from './yaml/load-dto.ts';
