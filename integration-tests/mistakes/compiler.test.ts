import { beforeAll, expect, test } from 'vitest';
import { PEERS, projects, TSC } from '../toolchain/project.js';

const IMPORTS = `
  import { Column, connect, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
  import { sqlite } from 'tenon-orm/sqlite';`;

const MODEL = `${IMPORTS}
  @Entity() export class Author {
    @PrimaryKey() id!: number;
    @OneToMany(() => Book, (b) => b.author) books: Book[] = [];
  }
  @Entity() export class Book {
    @PrimaryKey() id!: number;
    @Column() title!: string;
    @Column('integer') year!: number;
    @ManyToOne(() => Author) author?: Relation<Author>;
  }
  export const entities = [Author, Book];
  export const orm = await connect({ driver: sqlite(':memory:'), entities });
  export const session = orm.session();
  export const books = session.repository(Book);`;

const member = (code: string) => `class Mistaken { ${code} }`;

/** Each mistake, with its code and what the compiler must say of it. */
const MISTAKES: [string, string, string | RegExp][] = [
  ['no driver', 'connect({ entities })', "Property 'driver' is missing"],
  [
    'a driver that is not called',
    'connect({ driver: sqlite, entities })',
    /=> Driver' is not assignable to type 'Driver'/,
  ],
  [
    'connect without await',
    "connect({ driver: sqlite(':memory:'), entities }).session()",
    "'session' does not exist on type 'Promise<Orm>'",
  ],
  ['an optional relation that is not included', '(await books.getOrThrow(1)).author.id', "possibly 'undefined'"],
  ['a misspelt include', 'books.query().include({ autor: true })', "Did you mean to write 'author'?"],
  [
    'an operand of another type',
    "books.query().where((b) => b.year.gt('2000'))",
    "'string' is not assignable to parameter of type 'Compared<number>'",
  ],
  [
    'an operator in a filter',
    'books.query().where((b) => b.year > 2000)',
    'Compare with methods, as in b.year.gt(2000)',
  ],
  ['a plain object to save', "books.save({ title: 'Dune' })", "parameter of type 'Book | readonly Book[]'"],
  ['find({ where })', "books.find({ where: { title: 'Dune' } })", 'Pass the filter itself'],
  ['find({ relations })', "books.find({ relations: ['author'] })", 'Use query().include({ author: true })'],
  [
    'get with relations',
    "books.get(1, { relations: ['author'] })",
    "'relations' does not exist in type 'IncludeOptions",
  ],
  ['a type as an option', member("@Column({ type: 'varchar' }) a!: string"), 'Give the type first'],
  [
    'a type of SQL',
    member("@Column('varchar') a!: string"),
    /'"varchar"' is not assignable to .*"integer" \| .*"text"/,
  ],
  ['a type that does not fit', member("@Column('integer') a!: string"), "'the field must have the type': number"],
  ['cascade to one', member('@ManyToOne(() => Author, { cascade: true }) a!: Author'), 'saving always cascades'],
  [
    'cascade to many',
    member('@OneToMany(() => Book, (b) => b.author, { cascade: true }) a!: Book[]'),
    'use cascadeRemove or onDelete',
  ],
  ['eager', member('@ManyToOne(() => Author, { eager: true }) a!: Author'), 'load the relation with include'],
  [
    'a decorator of TypeORM',
    "import { PrimaryGeneratedColumn } from 'tenon-orm'",
    "has no exported member 'PrimaryGeneratedColumn'",
  ],
];

const circle = (name: string, type: string) => ({
  [`${name}/owner.ts`]: `${IMPORTS}
    import { Pet } from './pet.js';
    @Entity() export class Owner { @PrimaryKey() id!: number; @OneToMany(() => Pet, (p) => p.owner) pets: Pet[] = []; }`,
  [`${name}/pet.ts`]: `${IMPORTS}
    import { Owner } from './owner.js';
    @Entity() export class Pet { @PrimaryKey() id!: number; @ManyToOne(() => Owner) owner!: ${type}; }`,
});

const OPTIONS = { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true, types: [], rootDir: '.' };
const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

const newProject = projects();
const project = newProject(PEERS);
let errors: string[];

beforeAll(async () => {
  const files = { 'model.ts': MODEL, ...circle('circle', 'Owner'), ...circle('mended', 'Relation<Owner>') };
  for (const [name, code] of Object.entries(files)) project.write(name, code);
  for (const [i, [, code]] of MISTAKES.entries())
    project.write(`wrong/${i}.ts`, `${IMPORTS}\nimport { Author, Book, books, entities } from '../model.js';\n${code}`);
  project.copy('integration-tests/mistakes/exported.ts', 'exported.ts');
  project.write('tsconfig.json', { compilerOptions: { ...OPTIONS, ...LEGACY, declaration: true, outDir: 'out' } });
  errors = (await project.attempt([TSC, '-p', '.', '--pretty', 'false'])).stdout.split(/^(?=\S)/m);
});

test.each(MISTAKES.map(([name, , fix], i) => ({ name, fix, i })))('the compiler explains $name', ({ fix, i }) => {
  const own = errors.filter((error) => error.startsWith(`wrong/${i}.ts`));
  expect(own.join('')).toMatch(fix);
  // Any longer, and the fix would be lost in it.
  expect(Math.max(...own.map(({ length }) => length))).toBeLessThan(650);
});

test('the rest compiles, and a program with declaration: true can export what Tenon gives it', () => {
  expect(errors.filter((error) => !error.startsWith('wrong/'))).toEqual([]);
});

test('a circular import of entities names Relation<…>, which mends it', async () => {
  const { code, stderr } = await project.attempt(['out/circle/owner.js']);
  expect(code).toBe(1);
  expect(stderr).toMatch(/Cannot access 'Owner' before initialization\nTenon: .* Wrap that type in Relation<…>/);
  expect(await project.attempt(['out/mended/owner.js'])).toEqual({ code: 0, stdout: '', stderr: '' });
});

test.each([{}, { experimentalDecorators: true }])('with the flags %o, connect names both', async (flags) => {
  const compilerOptions = { ...OPTIONS, ...flags, noCheck: true, outDir: 'bare' };
  project.write('bare.json', { compilerOptions, files: ['model.ts'] });
  await project.run([TSC, '-p', 'bare.json']);
  expect((await project.attempt(['bare/model.js'])).stderr).toMatch(
    /Book\.title: .*experimentalDecorators and emitDecoratorMetadata.* Name it, as in @Column\('text'\)/,
  );
});

test.each([
  ['sqlite', 'better-sqlite3'],
  ['postgres', 'pg'],
])('tenon-orm/%s without its peer names %s', async (entry, peer) => {
  const { code, stderr } = await newProject([]).attempt(['--input-type=module', '-e', `import 'tenon-orm/${entry}'`]);
  expect(code).toBe(1);
  expect(stderr).toContain(`Cannot find package '${peer}'`);
});
