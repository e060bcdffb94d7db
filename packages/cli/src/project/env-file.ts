import { readFile } from 'node:fs/promises';
import { decodeText } from 'tenon-orm/internal/schema';
import { CommandError } from '../command-error.js';
import { warn } from '../terminal/output.js';

const SETTING = /(?:export[ \t]+)?(?<name>[\w.-]+)[ \t]*=[ \t]*/.source;
/** In the order of trying. Only a quoted value can span lines, or hold a #. */
const VALUES = [/"(?<double>(?:\\"|[^"])*)"/, /'(?<single>[^']*)'/, /`(?<back>[^`]*)`/, /(?<bare>[^#\n]*)/];
const LINE = new RegExp(
  `^[^\\S\\n]*(?:(?:${SETTING}(?:${VALUES.map(({ source }) => source).join('|')})[ \\t]*)?(?:#.*)?|(?<stray>.+))$`,
  'gm',
);

/** Adds the variables of a .env file to the environment. Those that are set already win. */
export async function loadEnvFile(path: string): Promise<void> {
  const bytes = await readFile(path).catch((cause: NodeJS.ErrnoException) => {
    // A folder of this name is usually a Python environment.
    if (cause.code === 'ENOENT' || cause.code === 'EISDIR') return undefined;
    throw new CommandError(`Cannot read ${path}: ${cause.message}`, { cause });
  });
  if (!bytes) return;
  for (const [name, value] of variablesOf(decodeText(bytes, path), path)) process.env[name] ??= value;
}

/** Node 20's own parser loses the variable that follows a line of spaces, a tab or a stray word. */
function variablesOf(text: string, path: string): Map<string, string> {
  const variables = new Map<string, string>();
  for (const { groups = {}, index } of text.matchAll(LINE)) {
    const { name, double, single, back, bare, stray } = groups;
    if (name) variables.set(name, double?.replaceAll('\\n', '\n') ?? single ?? back ?? bare.trim());
    // The line is not repeated, since it may be a secret.
    if (stray) warn(`Line ${text.slice(0, index).split('\n').length} of ${path} is skipped. Write it as NAME=value.`);
  }
  return variables;
}
