import {
  AfterLoad,
  BeforeInsert,
  BeforeRemove,
  BeforeUpdate,
  Column,
  defineType,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  type Plugin,
  PrimaryKey,
  type Relation,
  Version,
} from 'tenon-orm';
import type { Storage } from '../../support/engines.js';

/** Every hook, plugin and custom type here passes through `onCall`, so that a test can make it throw. */
export const callbacks: { onCall?: (name: string) => void } = {};

function through<T>(name: string, result: T): T {
  callbacks.onCall?.(name);
  return result;
}

const colour = defineType({
  base: 'text',
  toDatabase: (value: { name: string }) => through('toDatabase', value.name),
  fromDatabase: (name) => through('fromDatabase', { name }),
});

@Entity('skill')
export class Skill {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
}

@Entity('team')
export class Team {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @Version() version!: number;
  @ManyToOne(() => Person, { nullable: true }) lead?: Relation<Person> | null;
  @OneToMany(
    () => Person,
    (p) => p.team,
    { cascadeRemove: true },
  )
  members: Person[] = [];
}

@Entity({ table: 'person', inheritance: 'joined' })
export class Person {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column(colour, { default: { name: 'grey' } }) badge!: { name: string };
  /** Shows a hook whose effect was kept twice, or lost. */
  @Column('integer') welcomes = 0;
  @Version() version!: number;
  @ManyToOne(() => Team) team!: Relation<Team>;
  @ManyToMany(() => Skill) skills: Skill[] = [];

  @BeforeInsert() welcome() {
    through('beforeInsert', this.welcomes++);
  }

  @BeforeUpdate() @BeforeRemove() review() {
    through('beforeUpdate or beforeRemove', undefined);
  }

  @AfterLoad() loaded() {
    through('afterLoad', undefined);
  }
}

@Entity('engineer')
export class Engineer extends Person {
  @Column('integer') level = 1;
}

export const company = [Skill, Team, Person, Engineer];

export const watcher: Plugin = {
  name: 'watcher',
  beforeFlush: async () => through('beforeFlush', undefined),
  findIssues: async () => through('findIssues', []),
  afterWrite: async () => through('afterWrite', undefined),
};

export const RESTOCK = `
  begin;
  delete from person_skills; delete from engineer; update team set lead_id = null;
  delete from person; delete from team; delete from skill;
  insert into skill (id, name) values (-1, 'sql'), (-2, 'go'), (-3, 'cobol');
  insert into team (id, name, version) values (-1, 'core', 1), (-2, 'old', 1);
  insert into person (id, type, name, welcomes, version, team_id) values
    (-1, 'engineer', 'ann', 1, 1, -1), (-2, 'person', 'bob', 1, 1, -1),
    (-3, 'engineer', 'cy', 1, 1, -2), (-4, 'person', 'dee', 1, 1, -2);
  insert into engineer (id, level) values (-1, 1), (-3, 1);
  insert into person_skills (person_id, skill_id) values (-1, -1), (-1, -2), (-3, -2);
  update team set lead_id = -1 where id = -1; update team set lead_id = -3 where id = -2;
  commit`;

/** Every row, through the bare driver. It goes by names, since a second attempt may draw other keys. */
export async function contents({ rows }: Storage): Promise<string[]> {
  const found = await rows(`
    select 'skill ' || name as line from skill
    union all select 'team ' || t.name || ' under ' || coalesce(p.name, 'nobody')
      from team t left join person p on p.id = t.lead_id
    union all select p.type || ' ' || p.name || ' in ' || coalesce(t.name, '?') || ', ' || badge || ', ' || welcomes
      from person p left join team t on t.id = p.team_id
    union all select 'level of ' || coalesce(p.name, '?') || ' ' || level from engineer e left join person p on p.id = e.id
    union all select 'link ' || coalesce(p.name, '?') || ' ' || coalesce(s.name, '?')
      from person_skills x left join person p on p.id = x.person_id left join skill s on s.id = x.skill_id`);
  return found.map(({ line }) => line as string).sort();
}

/** The key and the version of each row, by its name. */
export async function identities({ rows }: Storage): Promise<Record<string, unknown[]>> {
  const found = await rows(`select name, id, version from team union all select name, id, version from person
    union all select name, id, null from skill`);
  return Object.fromEntries(found.map(({ name, id, version }) => [name, [id, version ?? undefined]]));
}
