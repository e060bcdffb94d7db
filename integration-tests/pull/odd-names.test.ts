import { expect, test } from 'vitest';
import { type Engine, onEachEngine } from '../support/engines.js';
import { loadEverything, Pulled } from './pulled.js';

const ODD = [
  ...["it's", 'say "hi"', `both ' and "`, 'back`tick', 'back\\slash', 'ends in \\', 'two\nlines', 'cr\rlf\r\n'],
  ...['para\u2028graph', 'a */ b /* c', '// d', '-- e', 'a; b', `\${x}`, '$1 ?', '$&', '../up', 'a.b', ' ', '9 lives'],
  ...['@ts-expect-error', '*/ throw 1; /*', 'star *\n/ slash'],
  ...['__proto__', 'constructor', 'prototype', 'toString', 'then', 'class', 'default', 'select', 'null', 'undefined'],
  ...['index', 'entities', 'enums', 'Entity', 'Object', 'Date', 'sql', 'con', 'größe', '名前', '🙂', 'right\u202eleft'],
];

const name = (text: string) => `"${text.replaceAll('"', '""')}"`;
const string = (text: string) => `'${text.replaceAll("'", "''")}'`;

/** Each name is a table, a column, a default, a member of an enum and a comment, and names a relation. */
function oddSchema(engine: Engine): string {
  const key = engine.pick({ sqlite: 'integer primary key', postgres: 'serial primary key' });
  const members = ODD.map(string).join(', ');
  const label = engine.pick({ sqlite: 'text', postgres: name("o'dd */\n") });
  const tables = ODD.map(
    (odd, i) => `
      create table ${name(odd)} (
        id ${key},
        ${name(odd)} text not null default ${string(odd)} constraint ${name(`c ${odd}`)} check (${name(odd)} <> ${string(`not ${odd}`)}),
        computed text default (${string(odd)} || '!'),
        label ${label} not null default ${string(odd)} ${engine.pick({ sqlite: `check (label in (${members}))`, postgres: '' })},
        ${name(`${odd}_id`)} integer references ${name(ODD[Math.max(i - 1, 0)])} (id)
      );
      create unique index ${name(`i ${odd}`)} on ${name(odd)} (${name(odd)}, id) where ${name(odd)} <> ${string(odd)};
      insert into ${name(odd)} (${name(`${odd}_id`)}) values (1);
      ${engine.pick({
        sqlite: '',
        postgres: `comment on table ${name(odd)} is ${string(odd)}; comment on column ${name(odd)}.id is ${string(odd)};`,
      })}`,
  );
  return engine.pick({ sqlite: '', postgres: `create type ${label} as enum (${members});` }) + tables.join('');
}

onEachEngine('pulling odd names', (engine) => {
  test('keeps them as data in files that compile, and reads and writes by them', async () => {
    const pulled = await Pulled.from(engine, oddSchema(engine));
    expect(pulled.warnings).toEqual([]);
    for (const file of pulled.files) {
      expect(file).toMatch(/^[\p{L}\d-]+\.ts$/u);
      expect(pulled.read(file)).not.toMatch(/[\r\u2028\u202e]/);
    }
    await pulled.checkBothDecorators();

    const loaded = await pulled.load();
    expect(Object.values(await loadEverything(loaded))).toEqual(ODD.map(() => 1));
    await using session = loaded.orm.session();
    for (const entity of loaded.entities) session.save(new entity());
    await session.commit();
    for (const odd of ODD) {
      const row = { own: odd, computed: `${odd}!`, label: odd };
      expect(await pulled.storage.rows(`select ${name(odd)} as own, computed, label from ${name(odd)}`)).toEqual([
        row,
        row,
      ]);
    }
  });

  test('keeps every row through a migration up and down', async () => {
    const pulled = await Pulled.from(engine, oddSchema(engine));
    await pulled.checkMigration('two-line.ts', name('two\nlines'), ODD.map(name));
  });
});
