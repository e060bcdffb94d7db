import { Column, Entity, type Orm, PrimaryKey, type Repository, repositoryFor, type Session } from 'tenon-orm';

@Entity()
class Account {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
}

class AccountRepository extends repositoryFor(Account) {
  named(name: string) {
    return this.query().where({ name }).one();
  }
}

export async function scopes(orm: Orm): Promise<void> {
  orm.current satisfies Session;
  orm.repository(Account) satisfies Repository<Account>;
  const accounts = orm.repository(AccountRepository);
  (await orm.run(() => accounts.named('ann'))) satisfies Account;
  (await orm.transaction((session) => session.changes().length, {
    isolation: 'serializable',
    retries: 3,
  })) satisfies number;

  // @ts-expect-error The result is that of the callback.
  (await orm.run(() => accounts.count())) satisfies string;
  // @ts-expect-error There is no such level.
  await orm.transaction(() => {}, { isolation: 'snapshot' });
  // @ts-expect-error Only a transaction is tried again.
  await orm.run(() => {}, { retries: 3 });
  // @ts-expect-error A plain repository lacks the methods of the class.
  orm.repository(Account).named('ann');
}
