import { Column, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey, type Relation, sql } from 'tenon-orm';
import type { TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { serialKey } from '../support/schemas.js';

@Entity<Member>({ filters: { tenant: (m, context) => m.tenantId.eq(context.tenantId) } })
export class Member {
  @PrimaryKey() id!: number;
  @Column('integer') tenantId!: number;
  @Column('text') name!: string;
  @ManyToOne(() => Member, { nullable: true }) boss?: Relation<Member> | null;
}

@Entity<Project>({
  filters: {
    tenant: (p, context) => p.tenantId.eq(context.tenantId),
    active: (p) => p.archived.eq(false),
  },
})
export class Project {
  @PrimaryKey() id!: number;
  @Column('integer') tenantId!: number;
  @Column('text') name!: string;
  @Column('boolean') archived = false;
  @ManyToOne(() => Region, { nullable: true }) region?: Relation<Region> | null;
  @ManyToOne(() => Member, { nullable: true }) lead?: Relation<Member> | null;
  @ManyToMany(() => Member) members: Member[] = [];
  @OneToMany(
    () => Task,
    (t) => t.project,
    { orphanRemoval: true },
  )
  tasks: Task[] = [];
}

/** Its filters go through a relation. */
@Entity<Task>({
  filters: {
    tenant: (t, context) => t.project.tenantId.eq(context.tenantId),
    active: (t) => t.project.archived.eq(false),
  },
})
export class Task {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @ManyToOne(() => Project) project!: Relation<Project>;
}

/** All tenants share it. */
@Entity()
export class Region {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Project,
    (p) => p.region,
  )
  projects: Project[] = [];
}

@Entity<Note>({ filters: { tenant: (_, context) => sql`owner = ${context.tenantId} or owner = 0` } })
export class Note {
  @PrimaryKey() id!: number;
  @Column('integer') owner!: number;
}

export const tenants = [Member, Project, Task, Region, Note];

export function tenantsDdl(engine: Engine): string {
  const id = `id ${serialKey(engine)}`;
  return `
    create table region (${id});
    create table note (${id}, owner integer not null);
    create table member (${id}, tenant_id integer not null, name text not null, boss_id integer references member (id));
    create table project (${id}, tenant_id integer not null, name text not null, archived boolean not null,
      region_id integer references region (id), lead_id integer references member (id));
    create table task (${id}, name text not null, project_id integer not null references project (id));
    create table project_members (project_id integer not null references project (id),
      member_id integer not null references member (id), primary key (project_id, member_id));`;
}

/** Keys in the tens are of tenant 1, and those in the twenties of tenant 2. Some rows point across. */
export async function seedTenants(db: TestDatabase): Promise<TestDatabase> {
  await db.run(`
    insert into region (id) values (1), (2);
    insert into note (id, owner) values (11, 1), (21, 2);
    insert into member (id, tenant_id, name, boss_id) values (13, 1, 'top', null), (21, 2, 'bob', 13), (12, 1, 'al', 21), (11, 1, 'ann', 12);
    insert into project (id, tenant_id, name, archived, region_id, lead_id)
      values (11, 1, 'mine', false, 1, 21), (12, 1, 'old', true, 1, 11), (21, 2, 'theirs', false, 1, 21), (22, 2, 'far', false, 2, null);
    insert into task (id, name, project_id) values (11, 'a', 11), (12, 'b', 12), (21, 'c', 21);
    insert into project_members (project_id, member_id) values (11, 11), (11, 21), (21, 21);`);
  return db;
}

export const FIRST = { context: { tenantId: 1 } };
