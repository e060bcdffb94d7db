import { sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { library, tag } from '../support/library.js';

onEachEngine('concurrent sessions', (engine) => {
  test('lose only the transaction that failed, with a plain write between', async () => {
    const db = await open(engine, library);
    const [failing, working] = [db.orm.session(), db.orm.session()];
    failing.save(tag('lost'));
    await failing.flush();
    const plain = db.orm.session().execute(sql`insert into tag (name) values ('plain')`);
    working.save(tag('kept'));
    const committing = working.flush().then(() => working.commit());
    failing.save(tag('lost'));
    expect(await Promise.allSettled([failing.commit(), plain, committing])).toMatchObject([
      { reason: { code: 'UNIQUE_VIOLATION' } },
      { status: 'fulfilled' },
      { status: 'fulfilled' },
    ]);
    expect(await db.column('select name from tag order by name')).toEqual(['kept', 'plain']);
  });

  test('all get their turn to write', async () => {
    const db = await open(engine, library);
    await Promise.all(Array.from({ length: 100 }, (_, i) => db.seed(tag(`t${i}`))));
    expect(await db.column('select id from tag')).toHaveLength(100);
  });
});
