#!/usr/bin/env node
import { installedProgram } from './own-package.ts';
import { runProgram } from './program.ts';
import { exitWhenWritten } from './terminal.ts';

const argv = process.argv.slice(2);
// An application's classes belong to the copy of the framework that it imports.
const installed = argv[0] === 'new' ? undefined : installedProgram();
if (installed) await import(installed.href);
else await exitWhenWritten(await runProgram(argv));
