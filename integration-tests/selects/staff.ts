import { Column, Entity, ManyToMany, ManyToOne, OneToMany, OneToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { open } from '../support/database.js';
import type { Engine } from '../support/engines.js';

@Entity('employee')
export class Employee {
  @PrimaryKey() id!: number;
  @Column('text', { length: 20 }) name!: string;
  @ManyToOne(() => Employee, { nullable: true }) manager?: Relation<Employee> | null;
  @OneToMany(
    () => Employee,
    (e) => e.manager,
  )
  reports?: Employee[];
  @ManyToMany(() => Employee, { table: 'follow', column: 'fan_id', targetColumn: 'idol_id' }) follows?: Employee[];
  @OneToOne(
    () => Desk,
    (d) => d.owner,
  )
  desk?: Relation<Desk> | null;
}

@Entity('desk')
export class Desk {
  @PrimaryKey() id!: number;
  @Column('text') room!: string;
  @OneToOne(() => Employee, { nullable: true }) owner?: Relation<Employee> | null;
}

@Entity('folder')
export class Folder {
  @PrimaryKey('text') tenant!: string;
  @PrimaryKey('integer') id!: number;
  @Column('text') name!: string;
  @ManyToOne(() => Folder, { column: ['tenant', 'parent_id'], nullable: true }) parent?: Relation<Folder> | null;
  @OneToMany(
    () => Folder,
    (f) => f.parent,
  )
  children?: Folder[];
}

/**
 * Ada manages Bo and Cy, and Bo manages Di. Ed and Flo manage each other.
 * Ada follows Bo and Cy, Bo follows Cy, Cy follows Di, and Di follows Bo.
 * Two tenants have folders with the same ids.
 */
export async function openStaff(engine: Engine) {
  const db = await open(engine, [Employee, Desk, Folder]);
  await db.run(`
    insert into employee (id, name, manager_id)
      values (1, 'Ada', null), (2, 'Bo', 1), (3, 'Cy', 1), (4, 'Di', 2), (5, 'Ed', 6), (6, 'Flo', 5);
    insert into follow (fan_id, idol_id) values (1, 2), (1, 3), (2, 3), (3, 4), (4, 2);
    insert into desk (id, room, owner_id) values (1, 'north', 1), (2, 'south', null);
    insert into folder (tenant, id, name, parent_id)
      values ('a', 1, 'root', null), ('a', 2, 'docs', 1), ('a', 3, 'old', 2), ('b', 1, 'top', null), ('b', 2, 'misc', 1)`);
  return { ...db, session: db.orm.session() };
}
