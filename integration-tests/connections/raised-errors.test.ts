import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';
import { library, tag } from '../support/library.js';

test.each(['28000', '08006', '57P01'])(
  'the code %s from a PostgreSQL trigger at COMMIT is a refusal, and no lost connection',
  async (code) => {
    const db = await open(postgresEngine, library);
    await db.run(`
      create function refuse() returns trigger language plpgsql as $$ begin raise 'no' using errcode = '${code}'; end $$;
      create constraint trigger refuse after insert on tag initially deferred
        for each row when (new.name = 'bad') execute function refuse()`);
    const session = db.orm.session();
    const added = tag('bad');
    session.save(added);
    expect(await failureOf(() => session.commit())).toMatchObject({ code: 'DATABASE', cause: { code } });
    added.name = 'good';
    await session.commit();
    expect(await db.column('select name from tag')).toEqual(['good']);
  },
);
