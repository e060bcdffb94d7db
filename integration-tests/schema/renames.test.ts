import { readdirSync } from 'node:fs';
import { Check, Column, Index, ManyToMany, ManyToOne, MigrationError, PrimaryKey, Unique } from 'tenon-orm';
import type { Rename } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { type Any, CONSENT, entity, openProject } from './project.js';

function library({ table = 'book', title = 'title', key = 'id', length = 20 } = {}) {
  const book = entity(
    table,
    {
      id: PrimaryKey({ name: key }),
      title: Column('text', { name: title, length }),
      year: Column('integer'),
      pages: Column('integer'),
      size: Column('integer', { generated: (row: Any) => row.title.length() }),
    },
    [
      Unique<Any>((row) => row.title),
      Index<Any>((row) => row.title.lower(), { where: (row) => row.title.ne('') }),
      Check<Any>((row: Any) => row.title.ne('?')),
    ],
  );
  const view = `select ${title} as label from ${table}`;
  return [
    book,
    entity('review', { book: ManyToOne(() => book, { column: 'book_id', onDelete: 'cascade' }) }),
    entity({ table: 'labels', view }, { id: undefined, label: Column('text') }),
  ];
}

onEachEngine('a rename', (engine) => {
  async function openLibrary() {
    const project = await openProject(engine);
    await project.migrateTo(library());
    await project.run(`insert into book (title, year, pages) values ('Emma', 1815, 400);
      insert into review (book_id) values (1)`);
    return project;
  }

  test.each([
    [{ title: 'name' }, '--rename book.title=name'],
    [{ table: 'novel' }, '--rename book=novel'],
  ])('to %o is not guessed, even with consent to lose data', async (names, flag) => {
    const project = await openLibrary();
    const error = await failureOf(() => project.migrateTo(library(names), { allowDataLoss: true }));
    expect(error).toBeInstanceOf(MigrationError);
    expect(error.message).toContain(flag);
    expect(readdirSync(project.directory)).toHaveLength(1);
  });

  test.each<[string, Parameters<typeof library>[0], Rename[]]>([
    ['a column', { title: 'name' }, [{ from: 'book.title', to: 'name' }]],
    ['a key', { key: 'code' }, [{ from: 'book.id', to: 'code' }]],
    ['a table', { table: 'novel' }, [{ from: 'book', to: 'novel' }]],
    [
      'a table and its column',
      { table: 'novel', title: 'name' },
      [
        { from: 'novel.title', to: 'name' },
        { from: 'book', to: 'novel' },
      ],
    ],
  ])('of %s is made in place, needs no consent, and leads back', async (_, names, renames) => {
    const project = await openLibrary();
    const before = await project.snapshot();
    const text = await project.migrateTo(library(names), { renames });
    expect(text.match(/^(?:alter|drop|create) .*/gm)).toEqual(renames.map(() => expect.stringContaining(' rename ')));
    expect(await project.column('select label from labels')).toEqual(['Emma']);
    expect(await project.column('select book_id from review')).toEqual([1]);
    await project.revert();
    expect(await project.diff(library())).toEqual([]);
    // SQLite quotes the names that it rewrites.
    const unquoted = (lines: string[]) => lines.map((line) => line.replaceAll('"', ''));
    expect(unquoted(await project.snapshot())).toEqual(unquoted(before));
  });

  test('is asked about, the table before its columns, and goes together with a change of type', async () => {
    const project = await openLibrary();
    const asked: Rename[] = [];
    await project.migrateTo(library({ table: 'novel', title: 'name', length: 40 }), {
      isRename: async (rename) => asked.push(rename) > 0,
    });
    expect(asked).toEqual([
      { from: 'book', to: 'novel' },
      { from: 'novel.title', to: 'name' },
    ]);
    expect(await project.column('select name from novel join review on book_id = novel.id')).toEqual(['Emma']);
    await project.revert();
    expect(await project.diff(library())).toEqual([]);
    expect(await project.column('select title from book join review on book_id = book.id')).toEqual(['Emma']);
  });

  test('that is denied drops the column only with consent', async () => {
    const project = await openProject(engine);
    const model = (name: string) => [entity('note', { [name]: Column('text', { nullable: true }) })];
    await project.migrateTo(model('old'));
    await project.run(`insert into note (old) values ('a')`);
    await expect(project.migrateTo(model('fresh'), { isRename: () => false })).rejects.toThrow(
      'Drops the column note.old',
    );
    await project.migrateTo(model('fresh'), CONSENT);
    expect(await project.rows('select * from note')).toEqual([{ id: 1, fresh: null }]);
  });

  test('can free a name for another column', async () => {
    const project = await openProject(engine);
    const model = (...names: string[]) => [
      entity('note', Object.fromEntries(names.map((name) => [name, Column('text', { nullable: true })]))),
    ];
    await project.migrateTo(model('a', 'b'));
    await project.run(`insert into note (a, b) values ('A', 'B')`);
    const renames = [
      { from: 'note.a', to: 'b' },
      { from: 'note.b', to: 'c' },
    ];
    await project.migrateTo(model('a', 'b', 'c'), { renames });
    expect(await project.rows('select * from note')).toEqual([{ id: 1, a: null, b: 'A', c: 'B' }]);
    await project.revert();
    expect(await project.rows('select * from note')).toEqual([{ id: 1, a: 'A', b: 'B' }]);
  });

  test('into another schema is asked about, so that no empty table takes the place of a full one', async () => {
    const project = await openProject(engine);
    const model = (schema?: string) => [entity({ table: 'note', schema }, { body: Column('text') })];
    await project.migrateTo(model());
    await project.run(`insert into note (body) values ('a')`);
    await expect(project.migrateTo(model('archive'))).rejects.toThrow('--rename note=archive.note');
    const moving = project.migrateTo(model('archive'), { isRename: () => true });
    if (engine.name === 'postgres') return expect(moving).rejects.toThrow('SET SCHEMA');
    await moving;
    expect(await project.column('select body from "archive.note"')).toEqual(['a']);
  });

  test('of a table takes the links of a many-to-many relation along', async () => {
    const project = await openProject(engine);
    const model = (name: string) => {
      const tag = entity('tag');
      return [tag, entity(name, { title: Column('text'), tags: ManyToMany(() => tag) })];
    };
    await project.migrateTo(model('post'));
    await project.run(`insert into tag (id) values (2); insert into post (id, title) values (1, 'a');
      insert into post_tags (post_id, tag_id) values (1, 2)`);
    await project.migrateTo(model('article'), { isRename: () => true });
    expect(await project.rows('select * from article_tags')).toEqual([{ article_id: 1, tag_id: 2 }]);
    await project.revert();
    expect(await project.rows('select * from post_tags')).toEqual([{ post_id: 1, tag_id: 2 }]);
  });

  test.each([
    [{ from: 'book.titel', to: 'name' }, /Cannot rename book.titel to name.*book.title/],
    [
      { from: 'book.title', to: 'nmae' },
      /not of classes or properties. No entity maps a new "nmae" there. Did you mean name\?/,
    ],
    [{ from: 'book.title', to: 'year' }, /No entity maps a new "year"/],
    ['book.title=name', /\{ from, to \}/],
    [null, /\{ from, to \}/],
  ])('given as %o is refused, and changes nothing', async (rename, message) => {
    const project = await openLibrary();
    await expect(project.migrateTo(library({ title: 'name' }), { renames: [rename as Any] })).rejects.toThrow(message);
    expect(await project.diff(library())).toEqual([]);
  });
});
