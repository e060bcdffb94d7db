#!/usr/bin/env node
import { CommandError } from './command-error.js';
import { createProgram, reportFailure } from './program.js';
import { flushed } from './terminal/output.js';

const program = createProgram();

const fail = async (error: unknown): Promise<void> => reportFailure(program, error);

/** A config may hold a pool or a timer of its own, which would keep the process alive. */
async function exit(): Promise<never> {
  await flushed();
  process.exit();
}

process.on('uncaughtException', (error) => fail(error).then(exit));
// Node would end without a word.
process.once('beforeExit', () =>
  fail(new CommandError('The config or a migration awaits a promise that nothing can settle.')).then(exit),
);
// A reader such as `head` may leave early, which must not stop a migration.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
}

await program.parseAsync().catch(fail);
await exit();
