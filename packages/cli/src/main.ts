#!/usr/bin/env node
import { CommanderError } from 'commander';
import { CommandError } from './command-error.js';
import { createProgram } from './program.js';
import { describeFailure } from './terminal/failure.js';
import { flushed, say } from './terminal/output.js';

const program = createProgram();

async function fail(error: unknown): Promise<void> {
  // Commander has printed its own, and ends --help this way too.
  if (error instanceof CommanderError) process.exitCode = error.exitCode;
  else {
    say(describeFailure(error, program.opts().debug === true));
    process.exitCode = 1;
  }
}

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
