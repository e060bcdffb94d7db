import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { CommandError } from '../command-error.js';
import { shortPath } from '../terminal/output.js';
import { type Emitted, runTsc } from './run-tsc.js';
import { isTypeScript } from './sources.js';
import type { Tsconfig, Tsconfigs } from './tsconfigs.js';

interface Compiled {
  readonly code: string;
  readonly format: 'module' | 'commonjs';
}

/** Gives the JavaScript of a TypeScript file. One run of tsc serves all the files of a tsconfig. */
export class Compiler {
  readonly #tsconfigs: Tsconfigs;
  readonly #runs: (Emitted & { readonly project: Tsconfig | undefined })[] = [];

  constructor(tsconfigs: Tsconfigs) {
    this.#tsconfigs = tsconfigs;
  }

  compile(file: string): Compiled {
    const output = file.replace(/ts$/, 'js');
    // A file that no tsconfig lists is compiled as part of the project that imports it.
    const owner = this.#tsconfigs.ownerOf(file);
    const run = this.#runs.find(({ project, code }) => code.has(output) && (!owner || owner === project));
    const { code, complaints } = run ?? this.#run(file);
    const text = code.get(output);
    // tsc emits its best guess at a file whose syntax is broken.
    const faults = text === undefined ? complaints : complaints.filter((line) => isSyntaxErrorIn(file, line));
    if (text === undefined || faults.length > 0)
      throw new CommandError(`${shortPath(file)} does not compile.\n${faults.join('\n')}`);
    return { code: text, format: formatOf(text) };
  }

  #run(file: string): Emitted {
    const project = this.#tsconfigs.settingsOf(file);
    const run = { ...runTsc(project, [file, ...fellowMigrations(file)]), project };
    this.#runs.push(run);
    return run;
  }
}

/** Migrations are asked for one by one, and each would cost a run of its own. */
function fellowMigrations(file: string): string[] {
  const isMigration = (name: string): boolean => /^\d/.test(name) && isTypeScript(name);
  const folder = dirname(file);
  const names = isMigration(basename(file)) ? readdirSync(folder).filter(isMigration) : [];
  return names.map((name) => join(folder, name));
}

/** One in a tsconfig counts for every file, as some of its settings may have been lost. */
function isSyntaxErrorIn(file: string, complaint: string): boolean {
  const place = /^(.+?)\(\d+,\d+\): error TS1\d{3}:/.exec(complaint)?.[1];
  return place !== undefined && (resolve(place) === file || /tsconfig[^\\/]*\.json$/.test(place));
}

/** Told from the code, as Node does, since it follows from several settings whose defaults vary between versions. */
function formatOf(code: string): Compiled['format'] {
  try {
    compileFunction(code);
    return 'commonjs';
  } catch {
    return 'module';
  }
}
