import { Column, DeletedAt, Entity, ManyToOne, PrimaryKey, SessionError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { onEachSchema } from '../support/schemas.js';
import { Customer, Label, Line, Note, Purchase, SHOP, shopDdl, stocked } from './shop.js';

onEachSchema('referrers', SHOP, shopDdl, (openShop) => {
  test('one statement counts relations, scalar foreign keys and link rows', async () => {
    const db = await stocked(openShop());
    await using session = db.orm.session();
    const of = (entity: object) => session.referrers(entity);
    const purchase = session.reference(Purchase, 1);
    expect(await db.sent(() => of(purchase))).toHaveLength(1);
    expect((await of(purchase)).sort((a, b) => a.property.localeCompare(b.property))).toEqual([
      { entity: Label, property: 'labels', count: 1, onRemove: 'unlink' },
      { entity: Line, property: 'purchase', count: 2, onRemove: 'remove' },
      { entity: Note, property: 'purchaseId', count: 1, onRemove: 'set null' },
    ]);
    expect(await of(session.reference(Label, 'red'))).toEqual([
      { entity: Purchase, property: 'labels', count: 1, onRemove: 'unlink' },
    ]);
    expect(await of(session.reference(Customer, 1))).toEqual([
      { entity: Purchase, property: 'customer', count: 1, onRemove: 'block' },
    ]);
    expect(await of(session.reference(Customer, 2))).toEqual([]);
    expect(await failureOf(() => of(make(Customer)))).toBeInstanceOf(SessionError);
  });
});

@Entity<Topic>({ table: 'topic', filters: { tenant: (t, context) => t.tenant.eq(context.tenant) } })
class Topic {
  @PrimaryKey() id!: number;
  @Column('text') tenant!: string;
  @DeletedAt() deletedAt: Date | null = null;
  @ManyToOne(() => Topic, { nullable: true, constraint: false }) parent?: Topic | null;
}

onEachEngine('referrers among hidden rows', (engine) => {
  test("deleted rows count, but another tenant's and the row itself do not", async () => {
    const db = await open(engine, [Topic]);
    await db.run(`insert into topic (id, tenant, parent_id, deleted_at) values
      (1, 'us', 1, null), (2, 'us', 1, '2020-01-01T00:00:00.000Z'), (3, 'them', 1, null), (4, 'us', 1, null)`);
    await using session = db.orm.session({ context: { tenant: 'us' } });
    expect(await session.referrers(session.reference(Topic, 1))).toEqual([
      { entity: Topic, property: 'parent', count: 2, onRemove: 'dangle' },
    ]);
  });
});
