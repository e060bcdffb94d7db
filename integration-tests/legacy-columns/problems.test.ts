import { Column, connect, Entity, Formula, MappingError, PrimaryKey, type Row } from 'tenon-orm';
import { expect, it } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('sample')
class Sample {
  @PrimaryKey() id!: number;
  @Column('integer', { generated: true as never }) flag!: number;
  @Column('integer', { generated: (s: Row<Sample>) => s.id.plus(1), default: 1 }) both!: number;
  @Column('integer', { readOnly: true, default: () => 1 }) unwritten!: number;
  @Column('text', { lazy: true, unique: true }) body?: string;
}

@Entity({ table: 'report', readOnly: true })
class Report {
  @Column('integer') amount!: number;
  @Column('text', { lazy: true }) body?: string;
  @Column('integer', { generated: (r: Row<Report>) => r.amount.plus(1) }) next!: number;
  @Column('integer', { generated: (r: Row<Report>) => r.next.plus(1), unique: true }) chained!: number;
  @Column('integer', { generated: (r) => r.amount.cast('text') }) mistyped!: number;
  @Formula('integer', (r: Row<Report>) => r.endless.plus(1)) endless!: number;
}

onEachEngine('computed and lazy columns that cannot work', (engine) => {
  it.each([
    [Sample, [/flag.*callback/, /both.*no default/, /unwritten.*never writes/, /body.*Remove \{ lazy/]],
    [Report, [/body.*by key/, /chained.*generated too/, /mistyped.*cast/, /endless.*depends on itself/]],
  ])('fail at connect, each with its fix (%#)', async (entity, problems) => {
    const driver = (await engine.storage()).driver();
    const error = await failureOf(() => connect({ driver, entities: [entity] }));
    expect(error).toBeInstanceOf(MappingError);
    expect(error.problems).toEqual(problems.map((problem) => expect.stringMatching(problem)));
  });
});
