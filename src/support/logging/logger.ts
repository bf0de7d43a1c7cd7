import type { Logger as PinoLogger } from 'pino';

/** The part of the application's pino logger that lower layers write to. */
export type Logger = Pick<PinoLogger, 'debug' | 'info' | 'warn' | 'error'>;
