import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, createPathsMatcher, findTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { messageOf } from 'tenon-orm/internal';
import { CommandError } from '../command-error.js';
import { shortPath } from '../terminal/output.js';

export interface Tsconfig extends TsConfigResult {
  includes(file: string): boolean;
  /** Where `paths` and `baseUrl` say to look for a specifier. */
  aliasesOf(specifier: string): string[];
}

/** Finds the settings that the application compiles a file with. */
export class Tsconfigs {
  readonly #chosen: string | undefined;
  readonly #known = new Map<string, Tsconfig>();

  /** One that is `chosen` holds for every file. */
  constructor(chosen: string | undefined) {
    this.#chosen = chosen && resolve(chosen);
  }

  /** The closest that lists the file, itself or through its references. */
  ownerOf(file: string): Tsconfig | undefined {
    if (this.#chosen) return this.#read(this.#chosen);
    for (let path = findTsconfig(dirname(file)); path; path = findAbove(dirname(path))) {
      const owner = this.#withReferences(path).find((one) => one.includes(file));
      if (owner) return owner;
    }
    return undefined;
  }

  /** A config or a migration is often outside `include`, and then takes the settings around it. */
  settingsOf(file: string): Tsconfig | undefined {
    const nearest = findTsconfig(dirname(file)) ?? findTsconfig();
    return this.ownerOf(file) ?? (nearest === undefined ? undefined : this.#read(nearest));
  }

  #withReferences(path: string): Tsconfig[] {
    const all = new Set([this.#read(path)]);
    for (const { path: from, config } of all) {
      for (const reference of config.references ?? []) {
        const target = resolve(dirname(from), reference.path);
        const file = target.endsWith('.json') ? target : join(target, 'tsconfig.json');
        if (isFile(file)) all.add(this.#read(file));
      }
    }
    return [...all];
  }

  #read(path: string): Tsconfig {
    const tsconfig = this.#known.get(path) ?? readTsconfig(path);
    this.#known.set(path, tsconfig);
    return tsconfig;
  }
}

export function readTsconfig(path: string): Tsconfig {
  try {
    const result = { path, config: parseTsconfig(path) };
    const [matchFile, matchPaths] = [createFilesMatcher(result), createPathsMatcher(result)];
    return {
      ...result,
      includes: (file) => matchFile(file) !== undefined,
      aliasesOf: (specifier) => matchPaths?.(specifier) ?? [],
    };
  } catch (cause) {
    throw new CommandError(`Cannot read ${shortPath(path)}: ${messageOf(cause)}`, { cause });
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findAbove(folder: string): string | undefined {
  return dirname(folder) === folder ? undefined : findTsconfig(dirname(folder));
}
