import pluralize from 'pluralize';
import { snakeCase } from 'tenon-orm';

export type Words = readonly string[];

/** Short enough for the name of a file, at four bytes a character. */
const LONGEST = 56;

/** The words of a name in lower case, without the characters that an identifier cannot have. */
export function wordsOf(name: string): Words {
  const kept = [...snakeCase(name.normalize('NFC').replace(/(?<=\p{Lu}{2})s(?!\p{Ll})/gu, 'S'))].slice(0, LONGEST);
  return kept.join('').match(/(?:(?![\p{Pc}\p{Cf}])\p{ID_Continue})+/gu) ?? [];
}

/** `lead` goes first where the words cannot start an identifier. */
export function camelCase(words: Words, lead: string): string {
  const [first, ...rest] = /^\p{ID_Start}/u.test(words[0] ?? '') ? words : [lead, ...words];
  return first + rest.map(capitalised).join('');
}

export function pascalCase(words: Words, lead: string): string {
  return capitalised(camelCase(words, lead));
}

export function singular(words: Words): Words {
  // Nobody writes "datum", and a word with no vowel, such as "sms", is no plural.
  return withLast(words, (word) => (/data$|^[^aeiouy]*$/.test(word) ? word : pluralize.singular(word) || word));
}

export function plural(words: Words): Words {
  const changed = withLast(words, (word) => (/^[a-z]+$/.test(word) ? pluralize.plural(word) : word));
  return changed.at(-1) === words.at(-1) && !words.at(-1)?.endsWith('s') ? [...words, 'list'] : changed;
}

function withLast(words: Words, change: (word: string) => string): Words {
  return words.map((word, i) => (i === words.length - 1 ? change(word) : word));
}

function capitalised(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}
