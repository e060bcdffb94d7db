import type { TypeName, TypeOptions } from 'tenon-orm';
import type { Shape } from './sqlite-shapes.js';
import type { Typing } from './typing.js';

type Form = readonly [options: TypeOptions, holds: readonly Shape[]];

const NARROW: readonly Shape[] = ['bit', 'small', 'large'];
const SAFE: readonly Shape[] = [...NARROW, 'wide', 'millis', 'vast'];
const NUMBERS: readonly Shape[] = [...SAFE, 'real'];
const DAYS: readonly Shape[] = ['date', 'sql midnight', 'iso midnight', 'other midnight'];
const INSTANTS: readonly Shape[] = [...DAYS, 'sql instant', 'iso instant', 'other instant'];
const WORDS: readonly Shape[] = ['true or false', 'yes or no'];
const TEXTS: readonly Shape[] = [...INSTANTS, ...WORDS, 'time', 'other time', 'uuid', 'upper uuid', 'json', 'text'];

/** The ways in which each type can be stored, from the plainest. */
const FORMS: Record<TypeName, readonly Form[]> = {
  text: [[{}, [...TEXTS, ...NUMBERS]]],
  bytes: [[{}, ['blob']]],
  json: [[{}, ['json', 'true or false', ...NUMBERS]]],
  double: [[{}, NUMBERS]],
  decimal: [[{}, NUMBERS]],
  bigint: [[{}, [...SAFE, 'huge']]],
  integer: [
    [{}, NARROW],
    [{ bits: 64 }, SAFE],
  ],
  boolean: [
    [{}, ['bit']],
    [{ storedAs: 'text' }, ['true or false']],
    [{ storedAs: 'any' }, ['bit', ...WORDS]],
  ],
  timestamp: [
    [{}, ['sql instant', 'sql midnight']],
    [{ storedAs: 'iso' }, ['iso instant', 'iso midnight']],
    [{ storedAs: 'any' }, INSTANTS],
    [{ storedAs: 'epoch-seconds' }, [...NARROW, 'wide']],
    [{ storedAs: 'epoch-ms' }, [...NARROW, 'wide', 'millis']],
  ],
  date: [
    [{}, ['date']],
    [{ storedAs: 'any' }, DAYS],
  ],
  time: [
    [{}, ['time']],
    [{ storedAs: 'any' }, ['time', 'other time']],
  ],
  uuid: [
    [{}, ['uuid']],
    [{ storedAs: 'any' }, ['uuid', 'upper uuid']],
  ],
};

/** The first of these types that can read all the shapes, in its plainest form that does. */
export function firstToHold(kinds: readonly TypeName[], shapes: ReadonlySet<Shape>): Typing | undefined {
  return kinds
    .flatMap((kind) =>
      FORMS[kind]
        .filter(([, holds]) => [...shapes].every((shape) => holds.includes(shape)))
        .map(([options]) => ({ kind, options, isHuge: shapes.has('huge') })),
    )
    .at(0);
}
