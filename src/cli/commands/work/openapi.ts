import type { Booted } from '../../../application/boot.ts';
import { openApiOf } from '../../../application/features/openapi.ts';
import { Problems } from '../../../support/errors/problems.ts';
import { reportProblems } from '../../project.ts';
import { printJson, reserveStandardOutput } from '../../terminal.ts';
import { withApplication } from '../../with-application.ts';

export function openapi({ config }: { readonly config: string | undefined }): Promise<boolean> {
  reserveStandardOutput();
  const problems = new Problems();
  const printDocument = async ({ wiring }: Booted): Promise<boolean> => {
    if (!reportProblems(problems) || !wiring) return false;
    printJson(await openApiOf(wiring));
    return true;
  };
  return withApplication(config, printDocument, { offline: true, problems });
}
