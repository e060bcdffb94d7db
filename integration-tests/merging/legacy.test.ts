import { Column, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema } from '../support/schemas.js';
import { pathsOf } from './shop.js';

@Entity('team')
class Team {
  @PrimaryKey('text') org!: string;
  @PrimaryKey('integer') no!: number;
  @Column('json', { nullable: true }) extra: unknown = null;
  @OneToMany(
    () => Player,
    (p) => p.team,
    { where: (p) => p.active.eq(true) },
  )
  players?: Player[];
  @OneToMany(
    () => Player,
    (p) => p.team,
    { readOnly: true },
  )
  everyone?: Player[];
  @ManyToMany(() => Team, {
    table: 'rival',
    column: ['org', 'no'],
    targetColumn: ['rival_org', 'rival_no'],
    orderBy: (t) => t.no.desc(),
  })
  rivals?: Team[];
}

@Entity({ table: 'player', create: (): object => new Player() })
class Player {
  #shirt = 0;
  @PrimaryKey('text') org!: string;
  @PrimaryKey('text') name!: string;
  @Column('boolean') active = true;
  @ManyToOne(() => Team, { column: ['org', 'team_no'], nullable: true }) team?: Relation<Team> | null;
  @ManyToOne(() => Player, { column: ['org', 'mentor_name'], nullable: true }) mentor?: Player | null;

  @Column('integer')
  get shirt(): number {
    return this.#shirt;
  }
  set shirt(value: number) {
    if (value > 99) throw new RangeError('No such shirt.');
    this.#shirt = value;
  }
}

function ddl(engine: Engine): string {
  return `
    create table team (org varchar(10) not null, no smallint not null, extra ${engine.pick({ sqlite: 'text', postgres: 'json' })}, primary key (org, no));
    create table player (org varchar(10) not null, name varchar(20) not null, active boolean not null, shirt smallint not null,
      team_no smallint, mentor_name varchar(20), primary key (org, name),
      foreign key (org, team_no) references team, foreign key (org, mentor_name) references player);
    create table rival (org varchar(10) not null, no smallint not null, rival_org varchar(10) not null, rival_no smallint not null,
      primary key (org, no, rival_org, rival_no), foreign key (org, no) references team, foreign key (rival_org, rival_no) references team);`;
}

onEachSchema('merging legacy mappings', [Team, Player], ddl, (open) => {
  async function league() {
    const db = await open();
    const session = db.orm.session();
    const players = [{ name: 'ann', mentor: { name: 'bob' } }, { name: 'bob' }, { name: 'old', active: false }];
    const rivals = [2, 3].map((no) => ({ org: 'o', no }));
    await session.merge(Team, { org: 'o', no: 1, players, rivals }, { include: { players: true, rivals: true } });
    await session.merge(Player, { org: 'o', name: 'free' });
    await session.commit();
    session.clear();
    const roster = () => db.column('select name from player where team_no = 1 order by name');
    return { db, session, roster };
  }

  test('a shared key column comes from the parent, and a new row can point to a new sibling', async () => {
    const { db } = await league();
    expect(await db.rows("select org, team_no, mentor_name from player where name = 'ann'")).toEqual([
      { org: 'o', team_no: 1, mentor_name: 'bob' },
    ]);
  });

  test('a filtered collection keeps its hidden members, and adopts a child with no parent', async () => {
    const { db, session, roster } = await league();
    const data = {
      org: 'o',
      no: 1,
      players: [{ name: 'ann' }, { name: 'free' }],
      rivals: [3, 4].map((no) => ({ org: 'o', no })),
    };
    expect(await db.sent(() => session.merge(Team, data, { include: { players: true, rivals: true } }))).toHaveLength(
      3,
    );
    await session.commit();
    expect(await roster()).toEqual(['ann', 'free', 'old']);
    expect(await db.column('select rival_no from rival order by 1')).toEqual([3, 4]);
  });

  test('the members of a read-only collection can be edited, but not changed', async () => {
    const { db, session } = await league();
    const merge = (...names: string[]) =>
      session.merge(
        Team,
        { org: 'o', no: 1, everyone: names.map((name) => ({ name, shirt: 7 })) },
        { include: { everyone: true } },
      );
    expect(pathsOf(await failureOf(() => merge('ann')))).toEqual(['everyone']);
    await merge('old', 'bob', 'ann');
    await session.commit();
    expect(await db.column('select name from player where shirt = 7 order by 1')).toEqual(['ann', 'bob', 'old']);
  });

  test('a setter that throws leaves every entity as it was', async () => {
    const { session } = await league();
    const data = {
      org: 'o',
      no: 1,
      extra: 1,
      players: [
        { name: 'ann', shirt: 5 },
        { name: 'bob', shirt: 100 },
      ],
    };
    expect(await failureOf(() => session.merge(Team, data, { include: { players: true } }))).toBeInstanceOf(RangeError);
    expect(session.changes()).toEqual([]);
  });

  test('very deep data is refused or left alone, and overflows nothing', async () => {
    const { session } = await league();
    let mentor: object = { name: 'bob' };
    for (let i = 0; i < 50_000; i++) mentor = { name: 'bob', mentor };
    expect(pathsOf(await failureOf(() => session.merge(Team, { org: 'o', no: 1, extra: mentor })))).toEqual(['extra']);
    await session.merge(Player, { org: 'o', name: 'ann', mentor });
    expect(session.changes()).toEqual([]);
  });

  test('a new entity has its included collections, though the data gives none', async () => {
    const { session } = await league();
    expect((await session.merge(Team, { org: 'o', no: 9 }, { include: { players: true } })).players).toEqual([]);
  });
});
