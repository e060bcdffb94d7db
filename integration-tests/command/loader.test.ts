import { describe, expect, test } from 'vitest';
import { apps, type Files } from './app.js';

const newApp = apps();

const OPTIONS = {
  target: 'es2022',
  module: 'nodenext',
  // The declarations of the DOM and of Node would take most of each compile.
  lib: ['es2022'],
  types: [],
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  rootDir: '.',
  outDir: 'dist',
};

const configOf = (from: string) => `import { sqlite } from 'tenon-orm/sqlite';
import { Book } from '${from}';
export default { driver: sqlite('app.db'), entities: [Book] };`;

const bookOf = (imports: string, type: string) => `import { Column, Entity, PrimaryKey } from 'tenon-orm';
${imports}
@Entity('book') export class Book { @PrimaryKey() id!: number; @Column() value!: ${type}; }`;

/** No compiler that sees one file at a time can tell these types. */
const SOURCES = {
  'src/kinds.ts': `export type Count = bigint;
    export enum Genre { Novel = 'novel' }
    export const enum Length { Title = 40 }`,
  'src/globals.d.ts': 'type Flag = boolean;',
  'src/book.ts': `import { Column, Entity, PrimaryKey } from 'tenon-orm';
    import { Genre, Length } from './kinds.js';
    import type { Count } from '@app/kinds.js';
    @Entity('book') export class Book {
      @PrimaryKey() id!: Count;
      @Column('text', { length: Length.Title }) title!: string;
      @Column() genre!: Genre;
      @Column() addedAt!: Date;
      @Column() isLent!: Flag;
      @Column() cover!: Uint8Array;
    }`,
  'src/index.ts': `export * from './book.js';`,
  'tenon.config.ts': configOf('./src/index.js'),
  'main.ts': `import { connect } from 'tenon-orm';
    import { createSchema } from 'tenon-orm/schema';
    import config from './tenon.config.js';
    connect(config).then((orm) => createSchema(orm).then(() => orm.close()));`,
};

describe.each(['5.9', '7'] as const)('with TypeScript %s, the command', (version) => {
  test.each(['module', 'commonjs'])('sees the mapping of the compiled application, as %s', async (type) => {
    const compilerOptions = { ...OPTIONS, paths: { '@app/*': ['./src/*'] } };
    const app = newApp({ ...SOURCES, 'package.json': { type }, 'tsconfig.json': { compilerOptions } });
    await app.withTypeScript(version).compileAndRun('dist/main.js');

    expect(await app.ok('check')).toBe('The database agrees with the entities.\n');
    // SQLite stores several of these alike, so the check alone would not tell them apart.
    expect(await (version === '7' ? app.spawning() : app).ok('diagram')).toMatch(
      /bigint id PK\s+text title\s+text genre\s+timestamp added_at\s+boolean is_lent\s+\w+ cover/,
    );
  });
});

const FLAG = { 'src/flag.ts': 'export type Flag = boolean; export const loaded = true;' };
const importing = (from: string) => bookOf(`import { type Flag, loaded } from '${from}'; void loaded;`, 'Flag');
const tsconfig = (options: object, rest: object = {}) => ({
  'tsconfig.json': { compilerOptions: { ...OPTIONS, ...options }, ...rest },
});

const LAYOUTS: Record<string, Files> = {
  'paths in an ES module': { ...tsconfig({ paths: { '@/*': ['./src/*'] } }), 'src/book.ts': importing('@/flag.js') },
  'paths in CommonJS, from a tsconfig that is extended': {
    'package.json': {},
    'tsconfig.json': { extends: './settings/base.json' },
    'settings/base.json': { compilerOptions: { ...OPTIONS, rootDir: '..', paths: { '@/*': ['../src/*'] } } },
    'src/book.ts': importing('@/flag'),
  },
  "a bundler's settings, with no extensions and no type of package": {
    'package.json': {},
    ...tsconfig({ module: 'esnext', moduleResolution: 'bundler', target: 'esnext', noEmit: true }),
    'src/book.ts': importing('./flag'),
  },
  'imports that end in .ts': {
    ...tsconfig({ rewriteRelativeImportExtensions: true }),
    'src/book.ts': importing('./flag.ts'),
  },
  'the imports of package.json, before any build': {
    'package.json': { type: 'module', imports: { '#app/*': './dist/*.js' } },
    ...tsconfig({ rootDir: 'src' }, { include: ['src'] }),
    'src/book.ts': importing('#app/flag'),
  },
  'a tsconfig that only refers to others': {
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { compilerOptions: { ...OPTIONS, composite: true }, include: ['src'] },
    'src/book.ts': importing('./flag.js'),
  },
  'stale output beside the source, and an error of types': {
    ...tsconfig({}),
    'src/book.ts': `${importing('./flag.js')} const wrong: number = '';`,
    'src/book.js': 'throw new Error("stale");',
  },
  'JSON that an entity imports': {
    ...tsconfig({ module: 'preserve', resolveJsonModule: true }),
    'src/data.json': { a: 1 },
    'src/book.ts': `import data from './data.json'; if (data.a !== 1) throw 0; ${importing('./flag')}`,
  },
  'standard decorators, and no tsconfig': {
    'src/book.ts': importing('./flag.js').replace('@Column()', "@Column('boolean')"),
  },
};

test.each(Object.keys(LAYOUTS))('the command loads %s, and writes nothing', async (layout) => {
  const app = newApp({ ...FLAG, 'tenon.config.ts': configOf('./src/book.js'), ...LAYOUTS[layout] }).withTypeScript();
  const before = [app.list(), app.list('src')];

  expect(await app.ok('diagram')).toContain('boolean value');
  expect([app.list(), app.list('src')]).toEqual(before);
});

test('--tsconfig chooses the settings, and so the metadata', async () => {
  const app = newApp({
    ...tsconfig({ emitDecoratorMetadata: false }),
    'build.json': { compilerOptions: OPTIONS },
    'src/book.ts': bookOf('', 'Date'),
    'tenon.config.ts': configOf('./src/book.js'),
  }).withTypeScript();

  expect(await app.refusal('diagram')).toContain('Book.value');
  expect(await app.spawning().ok('diagram --tsconfig build.json')).toContain('timestamp value');
});

test.each([
  ['broken syntax', 'export class Book {', /src.book\.ts does not compile.*\(1,\d+\): error TS1/s],
  ['a throw', 'type A = 1;\n\nthrow new Error("no");\nexport class Book {}', /no\nIt was thrown at src.book\.ts:3\./],
])('the command names the place of %s', async (_, source, message) => {
  const app = newApp({ ...tsconfig({}), 'src/book.ts': source, 'tenon.config.ts': configOf('./src/book.js') });

  expect(await app.withTypeScript().spawning().refusal('diagram')).toMatch(message);
});

test('a TypeScript config without a compiler is refused with the fix', async () => {
  expect(await newApp({ 'tenon.config.ts': '' }).spawning().refusal('diagram')).toContain(
    'npm install --save-dev typescript',
  );
});
