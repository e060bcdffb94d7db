import { introspect } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { openProject } from './project.js';

const DDL = `
  create table shelf (code varchar(8) not null primary key);
  create table book (
    id integer not null primary key,
    shelf varchar(8) references shelf on delete cascade,
    pages integer not null default 1 constraint has_pages check (pages > 0)
  );
  create index by_pages on book (pages desc) where pages > 9;
  create view thin as select id from book`;

onEachEngine('introspect', (engine) => {
  test('gives tables and views that no entity maps, as data', async () => {
    const project = await openProject(engine, DDL);
    const { tables, views, types } = await project.using([], introspect);
    expect(tables.map(({ name }) => name)).toEqual(['book', 'shelf']);
    expect(tables[0]).toMatchObject({
      columns: [
        { name: 'id', nullable: false },
        { name: 'shelf', nullable: true, reading: { kind: 'text', options: { length: 8 } } },
        { name: 'pages', default: '1' },
      ],
      indexes: [
        { kind: 'primary key', terms: [{ column: 'id' }] },
        { name: 'by_pages', kind: 'index', terms: [{ column: 'pages', descending: true }], where: 'pages > 9' },
      ],
      checks: [{ name: 'has_pages', condition: 'pages > 0' }],
      foreignKeys: [{ columns: ['shelf'], target: { name: 'shelf' }, targetColumns: ['code'], onDelete: 'cascade' }],
    });
    expect(views).toMatchObject([{ name: 'thin', kind: 'view', columns: [{ name: 'id' }] }]);
    expect(types).toEqual([]);
  });

  test('refuses a misspelt option', async () => {
    const project = await openProject(engine);
    const reading = project.using([], (orm) => introspect(orm, { schema: ['sales'] } as object));
    await expect(reading).rejects.toThrow(/introspect: .*schemas/);
  });
});
