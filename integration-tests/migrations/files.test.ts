import { migrate, revertMigrations } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { creates, openFolder } from './folder.js';

const TEXT = `-- tenon:up\ncreate table a (t text);\ninsert into a values ('Zoë;\n日本');\n-- tenon:down\ndrop table a;\n`;

const SAVED = {
  'a byte-order mark': `\uFEFF${TEXT}`,
  CRLF: TEXT.replaceAll('\n', '\r\n'),
  'no last newline': TEXT.trimEnd(),
  'UTF-16': Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16, big end first': Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16(),
  'UTF-16 and no mark': Buffer.from(TEXT, 'utf16le'),
};

onEachEngine('SQL migrations', (engine) => {
  test.each(Object.entries(SAVED))('a file with %s does the same, and has the same checksum', async (_, content) => {
    const { orm, directory, column, write, states, tables } = await openFolder(engine, { '1_a.sql': content });
    await migrate(orm, { directory });
    expect(await column('select t from a')).toEqual(['Zoë;\n日本']);
    write({ '1_a.sql': TEXT });
    expect(await states()).toEqual(['1_a applied']);
    write({ '1_a.sql': content });
    await revertMigrations(orm, { directory });
    expect(await tables()).toEqual([]);
  });

  test('semicolons and markers in bodies, texts, names and comments end nothing', async () => {
    const trigger = engine.pick({
      sqlite: `create trigger copy after insert on a begin
          insert into "b;" values (case when new.t = 'x' then 'end;' else new.t end);
          insert into "b;" values ('second');
        end;`,
      postgres: `create function second() returns text language sql begin atomic select 1; select case when true then 'second' end; end;
        create function copy() returns trigger language plpgsql as $body$ begin
          insert into "b;" values (case when new.t = E'\\';' then $$;$$ else new.t end);
          insert into "b;" values (second());
          return new;
        end $body$;
        create trigger copy after insert on a for each row execute function copy();`,
    });
    const { orm, directory, column } = await openFolder(engine, {
      '1_a.sql': `create table a (t text); /* one; 'two */ create table "b;" (t text); -- it's; here
        ${trigger};
        insert into a values ('it''s;\n-- tenon:down\n')`,
    });
    await migrate(orm, { directory });
    expect(await column('select t from "b;" order by t')).toEqual(["it's;\n-- tenon:down\n", 'second']);
  });

  test.each([
    ['2_b.sql', Buffer.from("insert into a values ('Zoë')", 'latin1'), /2_b\.sql is neither UTF-8 nor UTF-16/],
    ['2_b.sql', 'create table b (n integer);\n-- migrate:down\ndrop table b;', /line 2: .*would run on the way up/],
    ['2_b.sql', 'create table b (n integer);\n-- tenon:dwon\ndrop table b;', /line 2: .*is unknown/],
    ['2_b.sql', 'create table b (n integer); /* open\ndrop table b;', /never closed/],
    ['2_b.sql', 'begin; create table b (n integer); commit;', /has a transaction already.*tenon:transaction off/],
    ['2_b.sql', 'copy a (n) from stdin;\n1\n\\.\n', /cannot run "copy a .*INSERT/],
    [
      '2_b.sql',
      'create\u00a0trigger t after insert on a begin select 1; end;',
      /"create<U\+00A0>trigger" holds a special space/,
    ],
    ['2_b.sql', '-- tenon:format 2\ncreate table b (n integer);', /later release/],
    ['2_b.down.sql', 'drop table a;', /would run as a migration of its own/],
    ['b.sql', 'create table b (n integer);', /b\.sql is no migration/],
    ['1_a.mjs', 'export function up() {}', /have the same name/],
    ['2_b.mjs', 'export function upp() {}', /exports no function "up"/],
    ['2_b.mjs', 'export function up( {}', /Cannot load .*2_b\.mjs/],
  ])('a faulty %s (%#) is refused before any file runs', async (name, content, message) => {
    const { orm, directory, tables } = await openFolder(engine, { '1_a.sql': creates('a'), [name]: content });
    await expect(migrate(orm, { directory })).rejects.toThrow(message);
    expect(await tables()).toEqual([]);
  });

  test('a special space is named where it fails a statement, and kept in a text', async () => {
    const { orm, directory, column } = await openFolder(engine, {
      '1_a.sql': `create table a (t text);\n\ufeffinsert into a values ('\u00a0\ufeff');`,
      '2_b.sql': 'delete\u00a0from a;',
    });
    await expect(migrate(orm, { directory })).rejects.toThrow(/2_b\.sql.*"delete<U\+00A0>from" holds a special space/);
    expect(await column('select t from a')).toEqual(['\u00a0\ufeff']);
  });

  test('notes and files that start with an underscore are passed over', async () => {
    const files = { '1_a.sql': creates('a'), 'README.md': '#', '.gitkeep': '', '_draft.sql': creates('b') };
    const { orm, directory, tables } = await openFolder(engine, files);
    await migrate(orm, { directory });
    expect(await tables()).toEqual(['a']);
  });

  test('nothing is reverted if one of those asked for has no way down', async () => {
    const { orm, directory, tables } = await openFolder(engine, {
      '1_a.sql': 'create table a (n integer)',
      '2_b.sql': creates('b'),
    });
    await migrate(orm, { directory });
    await expect(revertMigrations(orm, { directory, count: 2 })).rejects.toThrow(/1_a\.sql has no way down/);
    expect(await tables()).toEqual(['a', 'b']);
  });
});
