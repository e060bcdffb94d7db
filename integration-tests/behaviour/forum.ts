import {
  Column,
  DeletedAt,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  type Relation,
  Version,
} from 'tenon-orm';
import { make, type TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { serialKey } from '../support/schemas.js';

@Entity('label')
export class Label {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @DeletedAt() deletedAt!: Date | null;
}

@Entity('poll')
export class Poll {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @DeletedAt() deletedAt!: Date | null;
}

@Entity('topic')
export class Topic {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Version() version!: number;
  @DeletedAt() deletedAt!: Date | null;
  @OneToOne(() => Poll, { nullable: true, cascadeRemove: true }) poll?: Relation<Poll> | null;
  @OneToMany(
    () => Reply,
    (r) => r.topic,
    { orphanRemoval: true },
  )
  replies: Reply[] = [];
  @OneToMany(
    () => Visit,
    (v) => v.topic,
    { cascadeRemove: true },
  )
  visits: Visit[] = [];
  @ManyToMany(() => Label) labels: Label[] = [];
}

@Entity('reply')
export class Reply {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @DeletedAt() deletedAt!: Date | null;
  @ManyToOne(() => Topic) topic!: Relation<Topic>;
  @ManyToOne(() => Reply, { nullable: true }) parent?: Relation<Reply> | null;
  @OneToMany(
    () => Reply,
    (r) => r.parent,
    { cascadeRemove: true },
  )
  answers: Reply[] = [];
}

/** An owned child that cannot be deleted softly. */
@Entity('visit')
export class Visit {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @ManyToOne(() => Topic) topic!: Relation<Topic>;
}

export const forum = [Label, Poll, Topic, Reply, Visit];

export function forumDdl(engine: Engine): string {
  const common = `id ${serialKey(engine)}, name text not null`;
  const deleted = `deleted_at ${engine.pick({ sqlite: 'datetime', postgres: 'timestamp' })}`;
  return `
    create table label (${common}, ${deleted});
    create table poll (${common}, ${deleted});
    create table topic (${common}, version integer not null, ${deleted}, poll_id integer unique references poll (id));
    create table reply (${common}, ${deleted}, topic_id integer not null references topic (id), parent_id integer references reply (id));
    create table visit (${common}, topic_id integer not null references topic (id));
    create table topic_labels (topic_id integer not null references topic (id), label_id integer not null references label (id), primary key (topic_id, label_id));`;
}

/** Topic 1 has a poll, a visit, two labels, and replies 1 > 2 > 3 and 4. Topic 2 has reply 5. */
export async function seedForum(db: TestDatabase): Promise<TestDatabase> {
  const reply = (id: number, parent?: Reply) => make(Reply, { id, name: `r${id}`, parent });
  const first = reply(1);
  const second = reply(2, first);
  await db.seed(
    make(Topic, {
      id: 1,
      name: 'one',
      poll: make(Poll, { id: 1, name: 'poll' }),
      replies: [first, second, reply(3, second), reply(4)],
      visits: [make(Visit, { id: 1, name: 'visit' })],
      labels: [make(Label, { id: 1, name: 'red' }), make(Label, { id: 2, name: 'blue' })],
    }),
    make(Topic, { id: 2, name: 'two', replies: [reply(5)] }),
  );
  return db;
}

export function live(db: TestDatabase, table: string): Promise<unknown[]> {
  return db.column(`select id from ${table} where deleted_at is null order by id`);
}

export function ids(entities: readonly { readonly id: number }[]): number[] {
  return entities.map(({ id }) => id).sort((a, b) => a - b);
}
