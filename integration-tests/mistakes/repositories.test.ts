import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { library, Tag } from '../support/library.js';

onEachEngine('a repository', (engine) => {
  test.each(['find', 'findOne', 'count', 'exists'] as const)('refuses options after the filter of %s', async (call) => {
    const tags = (await open(engine, library)).orm.session().repository(Tag);
    await expect(Reflect.apply(tags[call], tags, [{ name: 'a' }, { limit: 1 }])).rejects.toThrow('use query()');
  });
});
