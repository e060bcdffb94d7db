import { beforeAll, expect, inject, test } from 'vitest';
import { checkPages } from './harness/check.js';
import { parseJsDoc, parsePage } from './harness/pages.js';

const block = (code: string, language = 'ts') => `\`\`\`${language}\n${code}\n\`\`\`\n`;
const onSqlite = (markdown: string) => `<!-- example: sqlite -->\n${markdown}`;
const COUNT = 'await session.query(Book).count();';
const NOTE = "@Entity()\nclass Note {\n  @PrimaryKey() id!: number;\n  @Column('text') text = 'a';\n}";

const RIGHT = {
  value: block(`${COUNT} // => 4\n// sends SELECT\n// type: number\nconst a = [1, 2];\n// => [1,\n//     2]`),
  error: block('await session.getOrThrow(Book, 99); // throws NotFoundError'),
  compiler: block("session.query(Book).where((b) => b.titel); // compile error: 'titel' does not exist"),
  printed: `${block("console.log('a', 1, 2);")}\n${block('a … 2', 'text')}`,
  members: block("@Column('text') name!: string; // a comment"),
  continued: `${block(NOTE)}\n<!-- example: continues -->\n${block('await session.query(Note).all(); // => []')}`,
};

const WRONG: Record<string, [markdown: string, ...problems: RegExp[]]> = {
  typo: [`Text\n\n${block('\nsession.comit();')}`, /^typo.md:5: TS2551/],
  indented: ['- Item\n\n  ```typescript\n  nothing();\n  ```\n', /:4: TS2304/],
  unresolved: [block("import { sqlit } from 'tenon-orm/sqlite';"), /:2: .*sqlit/],
  silenced: [block('// @ts-ignore\nnothing();'), /may not silence/],
  setting: [`<!-- example: skip -->\n${block('1;')}`, /no setting "skip"/],
  number: [block(`${COUNT} // => 5`), /:2: On postgres: The real value is 4/, /:2: On sqlite: The real value is 4/],
  stray: [block('if (Date.now()) {\n} // => 1'), /:3: This result follows no expression/],
  type: [block(`${COUNT} // type: string`), /:2: TS2554/],
  compiles: [block(`${COUNT} // compile error: no`), /:2: The compiler does not say/],
  unreached: [onSqlite(block('function never() {\n  1; // => 1\n}')), /:4: .*never reached/],
  partial: [onSqlite(block('({ a: 1, b: 2 }); // => { a: 1 }')), /real value is { a: 1, b: 2 }/],
  relabelled: [onSqlite(block('1; // => 2', 'js')), /real value is 1/],
  succeeds: [onSqlite(block('1; // throws Error')), /Nothing is thrown/],
  message: [onSqlite(block("JSON.parse(''); // throws SyntaxError: Other…")), /real error is SyntaxError/],
  crashes: [onSqlite(block("JSON.parse('');\n1; // => 1")), /The example throws SyntaxError/],
  sends: [onSqlite(block(`${COUNT} // sends nothing`)), /really sends SELECT/],
  text: [onSqlite(`${block('console.log(1);')}\n${block('2', 'text')}`), /real output is:\n1/],
  sql: [onSqlite(`${block(COUNT)}\n${block('select 1', 'sql')}`), /real output is:\nselect count/],
};

let problems: Map<string, Set<string>>;

beforeAll(async () => {
  const pages = [
    ...Object.entries(RIGHT).map(([name, markdown]) => parsePage(`${name}.md`, markdown)),
    ...Object.entries(WRONG).map(([name, [markdown]]) => parsePage(`${name}.md`, markdown)),
  ];
  problems = await checkPages(pages, inject('postgresUrl'));
}, 300_000);

test.each(Object.keys(RIGHT))('a true example passes: %s', (name) => {
  expect(problems.get(name)).toEqual(new Set());
});

test.each(Object.keys(WRONG))('a false example fails: %s', (name) => {
  const [, ...expected] = WRONG[name];
  // The engines run at the same time, and either may report first.
  expect([...(problems.get(name) ?? [])].sort()).toEqual(expected.map((problem) => expect.stringMatching(problem)));
});

test('an example in JSDoc is found, with its line', () => {
  const source = '/**\n * Text.\n * @example\n * one();\n *   two();\n */\n';
  expect(parseJsDoc('a.ts', source)).toEqual([{ path: 'a.ts', line: 4, code: 'one();\n  two();', settings: [] }]);
});
