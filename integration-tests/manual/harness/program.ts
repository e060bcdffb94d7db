import { join } from 'node:path';
import ts from 'typescript-5';
import { exportsOf, freeNames, parse } from './names.js';
import { type Example, type Page, REPOSITORY } from './pages.js';
import { addChecks, type Result } from './results.js';

export const ENGINES = ['sqlite', 'postgres'];
const SETTING = /^(sqlite|postgres|continues|standard-decorators|(fixture|file)=[\w./-]+)$/;

/** An example as a module of its own. */
export interface Program {
  readonly page: string;
  readonly example: Example;
  /** Its path in the workspace. */
  readonly file: string;
  /** One line of imports, and then the code. */
  readonly source: string;
  /** The page's line for each line of the code. */
  readonly lines: readonly number[];
  readonly results: readonly Result[];
  /** Where it runs: nowhere, if it shows nothing that a run could check. */
  readonly engines: readonly string[];
  /** Programs with the same value can share a run of the compiler. */
  readonly compilation: 'legacy' | 'standard' | 'augmented';
  readonly problems: readonly { line: number; message: string }[];
}

export function programsOf(page: Page, workspace: string): Program[] {
  let chain: Example[] = [];
  return page.examples.map((example, index) => {
    chain = example.settings.includes('continues') ? [...chain, example] : [example];
    const settings = chain.flatMap((part) => part.settings);
    const setting = (name: string) => settings.findLast((word) => word.startsWith(`${name}=`))?.split('=')[1];
    const lines = chain.flatMap((part) => part.code.split('\n').map((_, offset) => part.line + offset));
    const { code, results, strays } = addChecks(chain.map((part) => inClass(part.code)).join('\n'));

    const isWhole = setting('file') !== undefined;
    const file = join('fixtures', page.name, setting('file') ?? `example-${index + 1}.ts`);
    const body = isWhole ? code : withOwnDatabase(code);
    const imports = isWhole ? '' : importsFor(body, [setting('fixture') ?? page.name, 'shared'], workspace);
    const runtime = `${'../'.repeat(file.split(/[\\/]/).length - 1)}runtime`;
    const runs = example.output || results.some(({ kind }) => ['=>', 'throws', 'sends'].includes(kind));
    const named = ENGINES.filter((engine) => settings.includes(engine));
    const augmented = /^declare (module|global)/m.test(code) ? 'augmented' : 'legacy';
    return {
      page: page.name,
      example,
      file,
      source: `import * as __shown from '${runtime}/shown.js'; import * as __stage from '${runtime}/stage.js'; ${imports} __shown.begin();\n${body}\n`,
      lines,
      results,
      engines: !runs ? [] : named.length > 0 ? named : ENGINES,
      compilation: settings.includes('standard-decorators') ? 'standard' : augmented,
      problems: [
        ...strays.map((line) => ({ line: lines[line], message: 'This result follows no expression.' })),
        ...misuses(example).map((message) => ({ line: example.line, message })),
      ],
    };
  });
}

function misuses({ code, settings }: Example): string[] {
  const unknown = settings.filter((word) => !SETTING.test(word)).map((word) => `There is no setting "${word}".`);
  return /@ts-(ignore|nocheck|expect-error)/.test(code)
    ? [...unknown, 'An example may not silence the compiler. Show the error with "// compile error: …".']
    : unknown;
}

/** Decorated members that stand alone get a class around them. */
function inClass(code: string): string {
  return /^(\/\/.*\n)*@/.test(code) && !/^(export )?(abstract )?class /m.test(code)
    ? `class Example { ${code.replace(/(\s*\/\/.*)*$/, ' }$&')}`
    : code;
}

/** Code that declares entities and then takes `orm` or `session` for granted gets a database of those entities. */
function withOwnDatabase(code: string): string {
  const file = parse(code);
  const entities = file.statements.filter(ts.isClassDeclaration).filter((node) => /^@Entity\b/m.test(node.getText()));
  const free = freeNames(file);
  const end = entities.at(-1)?.end;
  if (end === undefined || !(free.includes('orm') || free.includes('session'))) return code;
  const names = entities.map((node) => node.name?.text).join(', ');
  const orm = free.includes('orm') ? 'orm' : '__orm';
  const session = free.includes('session') ? ` const session = ${orm}.session();` : '';
  return `${code.slice(0, end)} const ${orm} = await __stage.open([${names}]); __shown.begin();${session}${code.slice(end)}`;
}

const exported = new Map<string, string[]>();

function importsFor(code: string, fixtures: string[], workspace: string): string {
  const modules = [
    ...fixtures.map((name) => [`../${name}.js`, join(workspace, 'fixtures', `${name}.js`)]),
    ['tenon-orm', join(REPOSITORY, 'packages/core/src/index.js')],
  ];
  const wanted = new Set(freeNames(parse(code)));
  return modules
    .flatMap(([specifier, path]) => {
      if (!exported.has(path)) exported.set(path, exportsOf(path));
      const names = exported.get(path)?.filter((name) => wanted.delete(name)) ?? [];
      return names.length > 0 ? [`import { ${names.join(', ')} } from '${specifier}';`] : [];
    })
    .join(' ');
}
