#!/usr/bin/env node
import { runProgram } from './program.ts';
import { exitWhenWritten } from './terminal.ts';

await exitWhenWritten(await runProgram(process.argv.slice(2)));
