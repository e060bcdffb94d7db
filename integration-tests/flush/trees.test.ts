import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { openFolders } from './fixtures.js';

onEachEngine('a tree', (engine) => {
  test('is inserted though its leaves are saved first, and removed though its root is removed first', async () => {
    const { session, Folder, pairs } = await openFolders(engine, { onDelete: 'restrict' });
    const before = await pairs();
    const tree = [make(Folder, { id: 19 })];
    for (let i = 1; i < 7; i++) tree.push(make(Folder, { id: 19 - i, parent: tree[(i - 1) >> 1] }));
    session.save(tree.toReversed());
    await session.commit();
    expect(await pairs()).toEqual([...before, '13<17', '14<17', '15<18', '16<18', '17<19', '18<19', '19<0']);
    session.remove(tree);
    await session.commit();
    expect(await pairs()).toEqual(before);
  });
});
