import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { type Engine, onEachEngine } from '../support/engines.js';
import { Pulled } from './pulled.js';

async function library(engine: Engine): Promise<Pulled> {
  const key = engine.pick({ sqlite: 'integer primary key', postgres: 'serial primary key' });
  const storage = await engine.storage();
  await storage.run(`
    create table authors (id ${key}, name text not null);
    create table categories (id ${key});
    create table books (
      id ${key}, title varchar(200) not null, price numeric(8, 2),
      author_id integer not null references authors (id) on delete cascade
    );
    create table books_categories (
      book_id integer not null references books (id), category_id integer not null references categories (id),
      primary key (book_id, category_id)
    );`);
  return new Pulled(storage);
}

const BOOK = `import { Column, Entity, ManyToMany, ManyToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { Author } from './author.js';
import { Category } from './category.js';

@Entity('books')
export class Book {
  @PrimaryKey() id!: number;
  @Column('text', { length: 200 }) title!: string;
  @Column('decimal', { precision: 8, scale: 2, nullable: true }) price: string | null = null;

  @ManyToOne(() => Author, { onDelete: 'cascade' }) author!: Relation<Author>;
  @ManyToMany(() => Category, { column: 'book_id', targetColumn: 'category_id' }) categories: Category[] = [];
}
`;

onEachEngine('the files that pull writes', (engine) => {
  test('are one for each entity and an index, and read the same on both engines', async () => {
    const pulled = await (await library(engine)).pull();
    expect(pulled.warnings).toEqual([]);
    expect(readdirSync(pulled.path()).sort()).toEqual(['author.ts', 'book.ts', 'category.ts', 'index.ts']);
    expect(pulled.read('book.ts')).toBe(BOOK);
    expect(pulled.read('author.ts')).toContain('@OneToMany(() => Book, (b) => b.author) books: Book[] = [];');
    expect(pulled.read('category.ts')).toContain('@ManyToMany(() => Book, (b) => b.categories) books: Book[] = [];');
    expect(pulled.read('index.ts')).toContain('export const entities = [Author, Book, Category];');
  });

  test('overwrite nothing unless forced, and never touch another file', async () => {
    const pulled = await library(engine);
    mkdirSync(pulled.path());
    for (const file of ['book.ts', 'mine.ts']) writeFileSync(pulled.path(file), 'mine');

    await expect(pulled.pull()).rejects.toThrow(/Nothing was written.* already has book\.ts\..*--force/);
    expect(readdirSync(pulled.path()).sort()).toEqual(['book.ts', 'mine.ts']);
    expect(pulled.read('book.ts')).toBe('mine');

    await pulled.pull({ force: true });
    expect([pulled.read('book.ts'), pulled.read('mine.ts')]).toEqual([BOOK, 'mine']);
  });

  test('are not written where a folder has the name of one, or a file that of their folder', async () => {
    const pulled = await library(engine);
    mkdirSync(pulled.path('index.ts'), { recursive: true });
    await expect(pulled.pull({ force: true })).rejects.toThrow('has a folder where a file belongs: index.ts');
    expect(readdirSync(pulled.path())).toEqual(['index.ts']);

    writeFileSync(pulled.path('file'), 'mine');
    await expect(pulled.pull({ out: pulled.path('file'), force: true })).rejects.toThrow('Cannot write to');
    expect(pulled.read('file')).toBe('mine');
  });

  test('are not written for an empty database, or a schema that it lacks', async () => {
    const pulled = new Pulled(await engine.storage());
    await expect(pulled.pull()).rejects.toThrow('nothing to pull');
    await expect(pulled.pull({ schemas: ['nowhere'] })).rejects.toThrow(
      engine.pick({ sqlite: 'SQLite has no schemas', postgres: 'has no schema "nowhere"' }),
    );
    expect(existsSync(pulled.path())).toBe(false);
  });
});
