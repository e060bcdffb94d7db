import { type Orm, repositoryFor } from 'tenon-orm';
import { Account } from '../scopes/accounts.js';

export class AccountRepository extends repositoryFor(Account) {
  named(name: string) {
    return this.query().where({ name }).lock('update').one();
  }
}

export class Bank {
  constructor(
    private readonly orm: Orm,
    private readonly accounts: AccountRepository,
  ) {}

  transfer(from: string, to: string, amount: number) {
    return this.orm.transaction(async () => {
      const payer = await this.accounts.named(from);
      payer.balance -= amount;
      (await this.accounts.named(to)).balance += amount;
      return payer;
    });
  }
}

export function makeBank(orm: Orm) {
  return new Bank(orm, orm.repository(AccountRepository));
}
