export { type Assembler, assembler } from './assembler.ts';
export type { ValidationOptions } from './compile/run.ts';
export type { DtoClass } from './declaring/dto-types.ts';
export type { Field } from './declaring/field.ts';
export { field } from './declaring/fields.ts';
export type { DtoOptions } from './description.ts';
export { type Dto, dto } from './dto.ts';
export type { Draft } from './instances/draft.ts';
export { loadMapper, type Mapper, mapper } from './mapper/mapper.ts';
export type { SynthType } from './synth/built-ins.ts';
export { Synth, type SynthOptions } from './synth/synth.ts';
export { UploadedFile } from './uploads/uploaded-file.ts';
export type { FailureCode, ValidationMessages } from './validation/messages.ts';
export {
  type ErrorsByPath,
  ValidationError,
  type ValidationFailure,
  type ValidationResult,
} from './validation/validation-error.ts';
export { loadDto } from './yaml/load-dto.ts';
