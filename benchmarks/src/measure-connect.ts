// Prints the ms that the first connect of a process takes, with a given number of entities.
import { Column, connect, Entity, type EntityClass, ManyToOne, PrimaryKey, Version } from 'tenon-orm';
import { driverFor } from './contenders/tenon.js';
import type { EngineName } from './storage.js';

const [engine, location, size] = process.argv.slice(2) as [EngineName, string, string];
const entities: EntityClass<{ id: number }>[] = [];
for (let i = 0; i < Number(size); i++) {
  @Entity(`item_${i}`)
  class Item {
    @PrimaryKey() id!: number;
    @Column('text') name!: string;
    @Column('integer') level!: number;
    @Column('decimal', { precision: 10, scale: 2 }) price!: string;
    @Column('timestamp', { nullable: true }) seenAt!: Date | null;
    @Version() version!: number;
    @ManyToOne(() => entities[Math.floor(i / 2)], { nullable: true }) parent!: { id: number } | null;
  }
  entities.push(Item);
}

const start = performance.now();
const orm = await connect({ driver: driverFor(engine, location), entities });
console.log(performance.now() - start);
await orm.close();
