// Part of the build: writes the schemas to the package's schemas/, or to the folder that is named.
import { join } from 'node:path';
import { ownPackage } from '../own-package.ts';
import { writeSchemas } from './write-schemas.ts';

writeSchemas(process.argv[2] ?? join(ownPackage().folder, 'schemas'));
