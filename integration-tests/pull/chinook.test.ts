import { expect, test } from 'vitest';
import { chinookOn, hasChinook } from '../support/chinook.js';
import { onEachEngine } from '../support/engines.js';
import { loadEverything, Pulled, type Untyped } from './pulled.js';

const ROWS = {
  Album: 347,
  Artist: 275,
  Customer: 59,
  Employee: 8,
  Genre: 25,
  Invoice: 412,
  InvoiceLine: 2240,
  MediaType: 5,
  Playlist: 18,
  Track: 3503,
};

onEachEngine('pulling Chinook', (engine) => {
  const tableOf = (name: string) =>
    engine.pick({ sqlite: name, postgres: name.replace(/\B[A-Z]/g, '_$&').toLowerCase() });

  const pullChinook = async () => new Pulled(await chinookOn(engine)).pull();

  test.skipIf(!hasChinook)('gives entities that agree with the database, and load every row', async () => {
    const pulled = await pullChinook();
    expect(pulled.warnings).toEqual([]);
    await pulled.checkBothDecorators();

    const loaded = await pulled.load();
    expect(await loadEverything(loaded)).toEqual(ROWS);
    await using session: Untyped = loaded.orm.session();
    const { Employee, Playlist } = loaded.classes;
    expect(await session.getOrThrow(Playlist, 18, { include: { tracks: { album: { artist: true } } } })).toMatchObject({
      tracks: [{ name: "Now's The Time", unitPrice: '0.99', album: { artist: { name: 'Miles Davis' } } }],
    });
    expect(await session.getOrThrow(Employee, 2, { include: { reportsTo: true } })).toMatchObject({
      reportsTo: { lastName: 'Adams', hireDate: new Date('2002-08-14T00:00:00Z') },
    });
  });

  test.skipIf(!hasChinook)('keeps every row through a migration up and down', async () => {
    const pulled = await pullChinook();
    await pulled.checkMigration('track.ts', tableOf('Track'), [...Object.keys(ROWS), 'PlaylistTrack'].map(tableOf));
  });
});
