import { createSchema } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { author, library } from '../support/library.js';

onEachEngine('createSchema', (engine) => {
  test('can be called several times at once', async () => {
    const db = await open(engine, library, { ddl: 'select 1' });
    await Promise.all([1, 2, 3].map(() => createSchema(db.orm)));
    await db.seed(author('Ursula'));
    expect(await db.column('select name from author')).toEqual(['Ursula']);
  });
});
