import { Column, Entity, PrimaryKey, repositoryFor } from 'tenon-orm';
import { make, type OpenOptions, open } from '../support/database.js';
import type { Engine } from '../support/engines.js';

@Entity()
export class Account {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @Column('integer') balance = 0;
}

export class AccountRepository extends repositoryFor(Account) {
  named(name: string) {
    return this.query().where({ name }).one();
  }
}

export const account = (name: string, balance = 0) => make(Account, { name, balance });

export async function openAccounts(engine: Engine, options?: OpenOptions) {
  const db = await open(engine, [Account], options);
  return {
    ...db,
    accounts: db.orm.repository(AccountRepository),
    names: () => db.column('select name from account order by name'),
  };
}
