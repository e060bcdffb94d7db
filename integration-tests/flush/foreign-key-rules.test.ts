import { IsInt } from 'class-validator';
import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { classValidator } from 'tenon-orm/class-validator';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('queue')
class Queue {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Ticket,
    (t) => t.queue,
  )
  tickets: Ticket[] = [];
}

@Entity('ticket')
class Ticket {
  @PrimaryKey() id!: number;
  @Column('integer', { nullable: true }) @IsInt() queueId?: number | null;
  @ManyToOne(() => Queue, { nullable: true }) queue?: Relation<Queue> | null;
}

onEachEngine('the class-validator rules of a nullable foreign key', (engine) => {
  const start = () => open(engine, [Queue, Ticket], { plugins: [classValidator()] });
  const refusal = { issues: [{ entity: 'Ticket', property: 'queueId' }] };

  test.each([{}, { queue: null }])('apply to a new entity with no parent: %o', async (values) => {
    const db = await start();
    expect(await failureOf(() => db.seed(make(Ticket, values)))).toMatchObject(refusal);
    expect(await db.rows('select * from ticket')).toEqual([]);
  });

  test.each(['ticket', 'queue'])('see the null that clearing the relation on the %s will store', async (side) => {
    const db = await start();
    await db.seed(make(Queue, { tickets: [new Ticket()] }));
    const session = db.orm.session();
    const queue = await session.getOrThrow(Queue, 1, { include: { tickets: true } });
    if (side === 'ticket') queue.tickets[0].queue = null;
    else queue.tickets.pop();
    expect(await failureOf(() => session.commit())).toMatchObject(refusal);
    expect(await db.column('select queue_id from ticket')).toEqual([1]);
  });

  test('are skipped where either side of the relation gives a parent', async () => {
    const db = await start();
    await db.seed(make(Ticket, { queue: make(Queue, { tickets: [new Ticket()] }) }));
    expect(await db.column('select queue_id from ticket')).toEqual([1, 1]);
  });
});
