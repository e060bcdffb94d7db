import { isAbsolute, relative } from 'node:path';
import { withoutPasswords } from './passwords.js';

/** The result of a command, which a script may read. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

/** Errors, warnings and remarks. They may repeat what the user typed. */
export function say(text: string): void {
  process.stderr.write(`${withoutPasswords(text)}\n`);
}

export function warn(text: string): void {
  say(`warning: ${text}`);
}

/** Keeps what the user's own code prints out of the result. */
export async function printingToStderr<R>(work: () => Promise<R>): Promise<R> {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}

export async function flushed(): Promise<void> {
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
}

export function shortPath(path: string): string {
  return isAbsolute(path) ? relative('', path) : path;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
