import { Column, connect, Entity, type Orm, PrimaryKey } from 'tenon-orm';
import { driverFor } from './contenders/tenon.js';
import { type EngineName, generatedKey, openStorage } from './storage.js';

export const READINGS = 2_000_000;

@Entity('reading')
export class Reading {
  @PrimaryKey() id!: number;
  @Column('text') sensor!: string;
  @Column('integer') level!: number;
  @Column('integer', { nullable: true }) offset!: number | null;
  @Column('timestamp') takenAt!: Date;
}

/** Fills the table, with sort values that are scattered over the keys and have ties, and connects to it. */
export async function openReadings(engine: EngineName, location: string): Promise<Orm> {
  const seconds = '(i * 7919) % 500009';
  const time =
    engine === 'sqlite' ? `datetime(1767225600 + ${seconds}, 'unixepoch')` : `to_timestamp(1767225600 + ${seconds})`;
  // Every index of SQLite's ends with the key already.
  const key = engine === 'sqlite' ? '' : ', id';
  const storage = await openStorage(engine, location);
  await storage.run(`create table if not exists reading (id ${generatedKey(engine)}, sensor text not null, level integer not null,
    "offset" integer, taken_at ${engine === 'sqlite' ? 'datetime' : 'timestamptz'} not null)`);
  if ((await storage.number('select count(*) from reading')) === 0) {
    await storage.run(`with recursive n (i) as (select cast(1 as bigint) union all select i + 1 from n where i < ${READINGS})
      insert into reading (sensor, level, "offset", taken_at)
      select 'Sensor ' || (i % 1000), (i * 104729) % 200003, case when i % 10 > 0 then ${seconds} end, ${time} from n;
      create index reading_level on reading (level${key});
      create index reading_offset on reading ("offset"${key});
      create index reading_taken_at on reading (taken_at${key});
      analyze reading`);
  }
  await storage.close();
  return connect({ driver: driverFor(engine, location), entities: [Reading] });
}
