import fc from 'fast-check';

/** What means something to SQL, to a driver, to JavaScript or to `String.replace`. */
const SYNTAX = ['"', "'", '`', '\\', '\n', '\r', '\u2028', '\u2029', '?', '$1', '$&', '$$', ':a', '--', '/*', ';'];
const OTHERS = ['%', '{', '}', ',', ', ', ')=(', '.', ' ', '[', ']', 'é', '😀', 'A'];
/** What every object has, what Tenon uses as an alias, and what an engine has a use of its own for. */
const WORDS = [
  ...['__proto__', 'constructor', 'toString', 'valueOf', 'hasOwnProperty', 'length', 'then', 'NULL', '0'],
  ...['t', 'v', 'n', 't0', 't1', 'c0', 'value', 'excluded', 'line', 'rowid'],
];

const odd = fc.oneof(
  fc.constantFrom(...WORDS),
  fc.string({ unit: fc.constantFrom(...SYNTAX, ...OTHERS), minLength: 1, maxLength: 4 }),
);

/** One name for each role. The `examples` give every word, and some texts full of syntax, each role in turn. */
export function namesFor<R extends string>(roles: readonly R[], allows: (name: string) => boolean = () => true) {
  const cast = (names: string[]) => Object.fromEntries(roles.map((role, i) => [role, names[i]])) as Record<R, string>;
  const all = [...WORDS, SYNTAX.join(''), OTHERS.join('').replace('.', ''), `a.b"`, "'];throw 1;//\\"].filter(allows);
  const size = { minLength: roles.length, maxLength: roles.length };
  return {
    arbitrary: fc.uniqueArray(odd.filter(allows), { ...size, selector: (name) => name.toLowerCase() }).map(cast),
    examples: all.map((_, i) => cast([...all.slice(i), ...all])),
  };
}
