import type { Application } from '../../../application/application.ts';
import { openApiOf } from '../../../application/features/openapi.ts';
import { servicesOf } from '../../../application/services.ts';
import { Problems } from '../../../support/errors/problems.ts';
import { reportProblems } from '../../project.ts';
import { printJson, reserveStandardOutput } from '../../terminal.ts';
import { withApplication } from '../../with-application.ts';

export function openapi({ config }: { readonly config: string | undefined }): Promise<boolean> {
  reserveStandardOutput();
  const problems = new Problems();
  const printDocument = async (app: Application): Promise<boolean> => {
    if (!reportProblems(problems)) return false;
    printJson(await openApiOf(app, servicesOf(app).wiring));
    return true;
  };
  return withApplication(config, printDocument, { offline: true, problems });
}
