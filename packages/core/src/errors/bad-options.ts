import { isPlainObject, sortOf, unknownOptions } from './wording.js';

/** A longer delay makes `setTimeout` fire at once. */
const LARGEST_COUNT = 2 ** 31 - 1;

const KINDS = {
  any: ['anything', (): boolean => true],
  array: ['an array', Array.isArray],
  boolean: ['true or false', (value: unknown): boolean => typeof value === 'boolean'],
  count: [
    `a whole number from 0 to ${LARGEST_COUNT}`,
    (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= LARGEST_COUNT,
  ],
  function: ['a function', (value: unknown): boolean => typeof value === 'function'],
  object: ['a plain object', isPlainObject],
  text: ['a string', (value: unknown): boolean => typeof value === 'string'],
} as const;

/** For each option, its kind or the strings that it can be. */
export type OptionKinds<Options> = Readonly<Record<keyof Options, keyof typeof KINDS | readonly string[]>>;

/** One sentence for each option that is unknown or of the wrong kind, such as the text 'false' from the environment. */
export function badOptions<Options extends object>(options: Options, kinds: OptionKinds<Options>): string[] {
  if (typeof options !== 'object' || options === null) return [`The options are ${sortOf(options)}. Pass an object.`];
  const problems = unknownOptions(options, Object.keys(kinds));
  for (const name of Object.keys(kinds) as (keyof Options & string)[]) {
    const kind: keyof typeof KINDS | readonly string[] = kinds[name];
    const [wanted, fits] =
      typeof kind === 'string'
        ? KINDS[kind]
        : [`one of '${kind.join("', '")}'`, (value: unknown): boolean => kind.includes(value as string)];
    if (options[name] !== undefined && !fits(options[name])) problems.push(`"${name}" must be ${wanted}.`);
  }
  return problems;
}
