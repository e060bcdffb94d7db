import { QueryError } from '../../errors/errors.js';
import { isPlainObject, sortOf, unknownOptions } from '../../errors/wording.js';

/** Refuses options that are misspelt, which would otherwise be ignored and change the result. */
export function checkOptions<O extends object>(options: O, known: readonly string[]): O {
  const [problem] = isPlainObject(options)
    ? unknownOptions(options, known)
    : [`Expected options, but got ${sortOf(options)}. Pass an object with any of: ${known.join(', ')}.`];
  if (problem) throw new QueryError(problem);
  return options;
}

export function checkFlag(name: string, flag: unknown = false): boolean {
  if (typeof flag === 'boolean') return flag;
  throw new QueryError(`${name} is true or false, but got ${sortOf(flag)}. Convert a value from a request first.`);
}
