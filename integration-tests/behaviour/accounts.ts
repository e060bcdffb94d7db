import {
  AfterLoad,
  BeforeInsert,
  BeforeRemove,
  BeforeUpdate,
  Column,
  DeletedAt,
  Entity,
  type HookEvent,
  ManyToMany,
  ManyToOne,
  OneToMany,
  type Plugin,
  PrimaryKey,
  type Relation,
} from 'tenon-orm';
import { onTestFinished } from 'vitest';
import { make } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { serialKey } from '../support/schemas.js';

type Script = Partial<Record<'insert' | 'update' | 'remove' | 'load', (account: Account, event: HookEvent) => unknown>>;

let script: Script = {};
export const calls: string[] = [];

/** Says what the hooks of Account do for the rest of the test. */
export function onHooks(given: Script): void {
  script = given;
  calls.length = 0;
  onTestFinished(() => {
    script = {};
  });
}

class Named {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;

  @BeforeInsert() announce(): void {
    calls.push(`base ${this.name}`);
  }

  @BeforeRemove() takeLeave(): void {
    calls.push(`remove ${this.name}`);
  }
}

@Entity()
export class Team extends Named {
  @Column('integer') size = 0;
}

@Entity()
export class Account extends Named {
  @Column('text') password = 'pw';
  @DeletedAt() deletedAt!: Date | null;
  @ManyToOne(() => Team, { nullable: true }) home?: Relation<Team> | null;
  @ManyToMany(() => Team) teams: Team[] = [];
  @OneToMany(
    () => Device,
    (d) => d.account,
    { orphanRemoval: true },
  )
  devices: Device[] = [];
  /** Not mapped. */
  newPassword?: string;

  @BeforeInsert() async inserting(event: HookEvent): Promise<void> {
    await script.insert?.(this, event);
    calls.push(`insert ${this.name}`);
  }

  @BeforeUpdate() async updating(event: HookEvent): Promise<void> {
    await script.update?.(this, event);
    calls.push(`update ${this.name}`);
  }

  @BeforeRemove() removing(event: HookEvent): unknown {
    return script.remove?.(this, event);
  }

  @AfterLoad() loaded(): unknown {
    return script.load?.(this, undefined as never);
  }
}

@Entity()
export class Device extends Named {
  @ManyToOne(() => Account) account!: Relation<Account>;

  @BeforeInsert() override announce(): void {
    calls.push(`device ${this.name}`);
  }
}

@Entity()
export class AuditEntry {
  @PrimaryKey() id!: number;
  @Column('text') entity!: string;
  @Column('text') key!: string;
  @Column('text') kind!: string;
  @Column('text') changes!: string;
  @Column('text', { nullable: true }) actor!: string | null;
}

export const audit: Plugin = {
  name: 'audit',
  afterWrite: ({ changes, context }) =>
    changes.map(({ entity, key, kind, memberKey, properties }) =>
      Object.assign(new AuditEntry(), {
        entity: entity.constructor.name,
        key: JSON.stringify(key),
        kind,
        changes: JSON.stringify(
          memberKey ??
            properties.filter((p) => p.property !== 'password').map((p) => [p.property, p.oldValue, p.newValue]),
        ),
        actor: context.user ?? null,
      }),
    ),
};

export const accounts = [Team, Account, Device, AuditEntry];

export const account = (name: string, values: Partial<Account> = {}): Account => make(Account, { name, ...values });
export const team = (name: string): Team => make(Team, { name });
export const device = (name: string): Device => make(Device, { name });

export function accountsDdl(engine: Engine): string {
  const named = `id ${serialKey(engine)}, name text not null unique`;
  return `
    create table team (${named}, size integer not null);
    create table account (${named}, password text not null, home_id integer references team (id),
      deleted_at ${engine.pick({ sqlite: 'text', postgres: 'timestamptz' })});
    create table device (${named}, account_id integer not null references account (id));
    create table account_teams (account_id integer not null references account (id),
      team_id integer not null references team (id), primary key (account_id, team_id));
    create table audit_entry (id ${serialKey(engine)}, entity text not null, key text not null, kind text not null,
      changes text not null, actor text);`;
}
