import { resolve } from 'node:path';
import type { FoundClass } from '../../../application/loading/class-index.ts';
import { viewFolderOf } from '../../../application/routes/resolve-action.ts';
import type { Wiring } from '../../../application/wiring.ts';

/** The method in which a call stands. */
export interface MethodPlace {
  readonly file: string;
  readonly className: string | undefined;
  readonly method: string | undefined;
}

export interface ViewFolders {
  readonly folders: readonly string[];
  /** Routes lead to the method in each of them. Otherwise it may run in any one. */
  readonly areRouted: boolean;
}

/** An inherited method renders from the folder of the controller that the route names. */
export async function controllerFolders({
  code,
  runtime,
}: Wiring): Promise<(place: MethodPlace) => ViewFolders> {
  const controllers = (await code.classes('controllers')).all();
  const routed = [...runtime.endpoints.values()];
  const errorLineage = lineageOf(runtime.errorController);
  const folderOf = (found: FoundClass): string =>
    errorLineage.includes(found.Class) ? 'http_codes' : viewFolderOf(found);

  return ({ file, className, method = '' }) => {
    const inFile = controllers.filter((found) => resolve(found.file.path) === resolve(file));
    const own = inFile.find(({ Class }) => Class.name === (className ?? 'default'));
    // A base class may lie outside the controllers' folder, and is then known only by its name.
    const isOwner = (Class: FoundClass['Class']): boolean =>
      own ? Class === own.Class : Class.name === className;
    const heirs = controllers.filter(({ Class }) => {
      const owner = lineageOf(Class).find(
        (each) => isOwner(each) || Object.hasOwn(each.prototype, method),
      );
      return owner !== undefined && isOwner(owner);
    });
    const reached = heirs.filter(({ Class }) =>
      routed.some((each) => each.controller === Class && each.route.action?.action === method),
    );
    const areRouted = reached.length > 0;
    // With no route to it, an overridden method may still be called through `super`.
    const all = controllers.filter(({ Class }) => lineageOf(Class).some(isOwner));
    return { folders: [...new Set((areRouted ? reached : all).map(folderOf))], areRouted };
  };
}

function lineageOf(Class: FoundClass['Class']): FoundClass['Class'][] {
  return Class.prototype ? [Class, ...lineageOf(Object.getPrototypeOf(Class))] : [];
}
