import { concat } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { openSamples } from './samples.js';

onEachEngine('Text', (engine) => {
  test('functions count code points and know every alphabet', async () => {
    const db = await openSamples(engine, { name: ' Straße😀Ж ' });
    await db.expectValues((s) => [
      [s.name.upper(), ' STRASSE😀Ж '],
      [s.name.upper().lower(), ' strasse😀ж '],
      [s.name.trim(), 'Straße😀Ж'],
      [s.name.length(), 10],
      [s.name.substring(8, 2), '😀Ж'],
      [s.name.substring(9), 'Ж '],
      [s.name.substring(99), ''],
      [s.name.substring(s.id.minus(5), 2), ' S'],
      [s.name.substring(1, s.id.minus(5)), ''],
      [s.name.substring(s.n), null],
      [s.name.replace(' ', '$&'), '$&Straße😀Ж$&'],
      [s.name.replace(' ', s.name.substring(2, 1)), 'SStraße😀ЖS'],
      [s.name.replace('', s.part), null],
      [s.name.replace('', s.name), ' Straße😀Ж '],
      [concat(s.name.trim(), "'", s.id.cast('text')), "Straße😀Ж'1"],
      [concat(s.name, s.part), null],
      [s.part.upper(), null],
    ]);
  });

  test('ignoreCase works beyond ASCII, with values and with expressions', async () => {
    const db = await openSamples(
      engine,
      { name: 'Émile', part: 'éM' },
      { name: 'ΟΔΟΣ', part: 'οδος' },
      { name: 'Maße', part: 'SSE' },
      { name: 'a%[b]', part: '%[B' },
      { name: 'x', part: '' },
      { name: 'x', part: 'xx' },
    );
    const options = { ignoreCase: true };
    expect(await db.ids((s) => s.name.startsWith('é', options))).toEqual([1]);
    expect(await db.ids((s) => s.name.startsWith('é'))).toEqual([]);
    expect(await db.ids((s) => s.name.endsWith('ος', options))).toEqual([2]);
    expect(await db.ids((s) => s.name.like('m_SS%', options))).toEqual([3]);
    expect(await db.ids((s) => s.name.contains('%[B', options))).toEqual([4]);
    expect(await db.ids((s) => s.name.contains(s.part, options))).toEqual([1, 2, 3, 4, 5]);
    expect(await db.ids((s) => s.name.startsWith(s.part, options))).toEqual([1, 2, 5]);
    expect(await db.ids((s) => s.name.endsWith(s.part, options))).toEqual([2, 3, 5]);
    expect(await db.ids((s) => s.name.contains(s.part))).toEqual([5]);
  });
});
