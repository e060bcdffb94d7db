import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { createSchema } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { CONSENT, openProject } from './project.js';
import { columnsOf, entitiesOf, pairsOfModels, TABLES } from './random-models.js';

const seed = Number(process.env.TENON_TEST_SEED ?? 7);

onEachEngine('migrations between random models', (engine) => {
  const numRuns = Number(process.env.TENON_TEST_RUNS ?? engine.pick({ sqlite: 60, postgres: 30 }));

  test('keep the rows, end at the schema that createSchema makes, and lead back', {
    timeout: numRuns * 10_000,
  }, async () => {
    const project = await openProject(engine);
    const clear = async () => {
      rmSync(project.directory, { recursive: true, force: true });
      if (engine.name === 'postgres') {
        const [schema] = await project.column('select current_schema()');
        return project.run(`drop schema ${schema} cascade; create schema ${schema}`);
      }
      const drops = await project.column(
        `select 'drop ' || type || ' ' || name from sqlite_schema where type in ('table', 'view') and name not like 'sqlite%'`,
      );
      return project.run(`pragma foreign_keys = off; ${drops.join(';')}`);
    };
    // SQLite has one type for whole numbers, under either name.
    // PostgreSQL expands a star in the order in which the columns were added.
    const inAnyOrder = (line: string) =>
      line.replace(/(?<=: view +SELECT ).*(?=\n +FROM)/s, (list) => String(list.split(/,\s+/).sort()));
    const shape = async () =>
      (await project.snapshot())
        .map((line) => engine.pick({ sqlite: line.replace('"bigint"', '"integer"'), postgres: inAnyOrder(line) }))
        .sort();
    // A type that no column has any longer stays.
    const inUse = (lines: string[]) =>
      lines.filter((line) => !line.includes(': type ') || lines.some((one) => one.includes(`"${line.split(':')[0]}"`)));

    await fc.assert(
      fc.asyncProperty(pairsOfModels, async ([first, second]) => {
        const [before, after] = [entitiesOf(first, second), entitiesOf(second, first)];
        await clear();
        await project.using(after, createSchema);
        const wanted = await shape();
        await clear();
        await project.using(before, createSchema);
        const original = await shape();

        const filled = TABLES.map((name, i) => ({ name, i, columns: columnsOf(first, i) })).filter(
          ({ columns }) => columns.length > 0,
        );
        const inserts = filled.map(({ name, columns }) => {
          const rows = [1, 2, 3].map(
            (n) => `(${columns.map((column) => (column === 'parent_id' ? 'null' : `'${n}'`))})`,
          );
          return `insert into ${name} (${columns}) values ${rows}`;
        });
        const links = filled
          .filter(({ columns }) => columns.includes('parent_id'))
          .map(({ name }) => `update ${name} set parent_id = part`);
        await project.run([...inserts, ...links].join(';'));
        const expectRows = async () => {
          for (const { name, i, columns } of filled) {
            const shared = columns.filter((column) => columnsOf(second, i).includes(column));
            const rows = await project.rows(`select ${shared} from ${name} order by part`);
            expect(rows.map((row) => Object.values(row).map(Number))).toEqual(
              [1, 2, 3].map((n) => shared.map(() => n)),
            );
          }
        };

        const text = await project.migrateTo(after, CONSENT);
        // On SQLite any lone integer key is counted, so one that exists is not given AUTOINCREMENT.
        const isCompared = (line: string) => !line.endsWith(': autoincrement') || original.includes(line);
        expect(inUse(await shape()).filter(isCompared)).toEqual(wanted.filter(isCompared));
        await expectRows();
        if (text) await project.revert();
        expect(await shape()).toEqual(original);
        expect(await project.diff(before)).toEqual([]);
        await expectRows();
      }),
      { seed, numRuns, endOnFailure: true },
    );
  });
});
