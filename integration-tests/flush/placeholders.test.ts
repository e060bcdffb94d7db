import { Entity, ManyToOne, OneToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('twin')
class Twin {
  @PrimaryKey() id!: number;
  @OneToOne(() => Twin, { deferrable: true }) mirror!: Relation<Twin>;
  @ManyToOne(() => Twin, { nullable: true }) idol?: Relation<Twin> | null;
}

onEachEngine('new rows that need their own generated keys in a unique column', (engine) => {
  test('do not collide on the way, though one is in a second cycle', async () => {
    const db = await open(engine, [Twin]);
    const [plain, vain] = [new Twin(), new Twin()];
    Object.assign(plain, { mirror: plain });
    Object.assign(vain, { mirror: vain, idol: vain });
    await db.seed(plain, vain);
    expect(await db.rows('select id, mirror_id, idol_id from twin order by idol_id is null')).toEqual([
      { id: vain.id, mirror_id: vain.id, idol_id: vain.id },
      { id: plain.id, mirror_id: plain.id, idol_id: null },
    ]);
  });
});
