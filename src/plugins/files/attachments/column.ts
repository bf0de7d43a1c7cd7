import { type Column, column, NeuronError, type UploadedFile } from 'neuron-mvc';
import { keptColumn, unknownOption } from 'neuron-mvc/plugin';
import { type Attachment, fromStored, toStored } from './attachment.ts';
import { keepers } from './keeper.ts';

type Attachable = UploadedFile | Blob | Attachment;

/**
 * A column for a file, or with `many` for a list of them. Saving the record stores what it was given.
 *
 * ```ts
 * class Ticket extends model('tickets', { id: column.id(), photo: attachment().nullable() }) {}
 * await Ticket.create({ photo: request.dto.photo });
 * ```
 */
export function attachment(options: {
  readonly many: true;
}): Column<Attachment[], readonly Attachable[]>;
export function attachment(options?: { readonly many?: false }): Column<Attachment, Attachable>;
export function attachment(options: { readonly many?: boolean } = {}): unknown {
  const mistake = unknownOption(options, ['many']);
  if (mistake) throw new NeuronError('E_INVALID_ARGUMENT', `attachment() has ${mistake}`);
  return options.many ? several() : one();
}

function one(): Column<Attachment, Attachable> {
  const stored = column.json().transform<Attachment>({
    toDatabase: (file) => toStored(file) as object,
    fromDatabase: fromStored,
  });
  return keptColumn(stored as Column<Attachment>, keepers.one);
}

function several(): Column<Attachment[], readonly Attachable[]> {
  const stored = column.json().transform<Attachment[]>({
    toDatabase(files) {
      const list = Array.isArray(files) ? files.map(toStored) : undefined;
      return (list?.every(Boolean) ? list : undefined) as object;
    },
    fromDatabase: (list) => [list].flat().map(fromStored),
  });
  return keptColumn(stored.default([]) as Column<Attachment[]>, keepers.many);
}
