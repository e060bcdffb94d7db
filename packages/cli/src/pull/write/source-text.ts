// Whatever comes from the database reaches a file through `literal`, `template` or `docComment`.

const WIDTH = 120;
const SHORT_ESCAPES: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };

/** Pieces of source by the name of their option. Those that are undefined are left out. */
export type Options = Readonly<Record<string, string | number | true | undefined>>;

/** A string as source. */
export function literal(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  return mark + escaped(text).replaceAll(mark, `\\${mark}`) + mark;
}

/** SQL as source, for the `sql` tag. */
export function template(text: string): string {
  return `\`${escaped(text).replace(/`|\$\{/g, '\\$&')}\``;
}

/** Text as a comment, with its line end. Nothing in it can end the comment, or be a tag or a compiler directive. */
export function docComment(text: string, indent = ''): string {
  const lines = text
    .trim()
    .split(/\r\n?|[\n\p{Zl}\p{Zp}]/u)
    .map((line) => line.replaceAll('\t', ' ').split('\\').map(escaped).join('\\').trimEnd())
    .map((line) => line.replaceAll('*/', '*\\/').replace(/(?<![\p{L}\p{N}])@/gu, '\\@'));
  if (lines.length === 1) return lines[0] === '' ? '' : `${indent}/** ${lines[0]} */\n`;
  return `${indent}/**\n${lines.map((line) => `${`${indent} * ${line}`.trimEnd()}\n`).join('')}${indent} */\n`;
}

/** One item as it is, and several as an array. */
export function oneOrMany(items: readonly string[]): string {
  return items.length === 1 ? items[0] : `[${items.join(', ')}]`;
}

export function object(options: Options): string {
  return `{ ${entriesOf(options).join(', ')} }`;
}

/** A call on one line, or with a line for each option where it would be too long at that depth. */
export function call(name: string, args: readonly string[], options: Options = {}, indent = ''): string {
  const entries = entriesOf(options);
  if (entries.length === 0) return `${name}(${args.join(', ')})`;
  const head = `${name}(${[...args, '{'].join(', ')}`;
  const line = `${head} ${entries.join(', ')} })`;
  return fits(indent + line)
    ? line
    : `${head}\n${entries.map((entry) => `${indent}  ${entry},\n`).join('')}${indent}})`;
}

/** A statement that holds a list in brackets, with a line for each item where it would be too long. */
export function listing(before: string, items: readonly string[], after: string): string {
  const gap = before.endsWith('{') ? ' ' : '';
  const line = before + gap + items.join(', ') + gap + after;
  return fits(line) ? line : `${before}\n${items.map((item) => `  ${item},\n`).join('')}${after}`;
}

export function fits(line: string): boolean {
  return line.length <= WIDTH && !line.includes('\n');
}

function entriesOf(options: Options): string[] {
  return Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value}`));
}

/** Characters that cannot be seen are spelt out too, so that the file shows what it means. */
function escaped(text: string): string {
  return text.replace(
    /[\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu,
    (character) => SHORT_ESCAPES[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}
