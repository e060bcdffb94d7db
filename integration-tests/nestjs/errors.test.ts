// biome-ignore-all lint/style/useImportType: Nest injects by the types of parameters
import { Body, Controller, Injectable, Post } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { Check, Column, Entity, ManyToOne, PrimaryKey, type Relation, Session } from 'tenon-orm';
import { TenonExceptionFilter, Transactional } from 'tenon-orm/nestjs';
import { defineSearch } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { Account } from '../scopes/accounts.js';
import { Note } from '../scopes/notes.js';
import { make } from '../support/database.js';
import { onEachPlatform, serve } from './application.js';

@Entity()
@Check<Card>((c) => c.ceiling.gte(0))
class Card {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Account) holder!: Relation<Account>;
  @Column('integer') ceiling!: number;
  @Column('text', { nullable: true }) label!: string | null;
}

const search = defineSearch(Account, { fields: ['name'] });

/** Another program's write, in the middle of a request. */
@Injectable()
class Rival {
  write = async (): Promise<void> => {};
}

@Controller()
class CardsController {
  constructor(
    private readonly session: Session,
    private readonly rival: Rival,
  ) {}

  @Post('cards')
  @Transactional()
  async issue(@Body() { holder, ceiling }: { holder: number; ceiling: number }) {
    this.session.save(make(Card, { holder: this.session.reference(Account, holder), ceiling, label: null }));
  }

  @Post('close')
  @Transactional()
  async close() {
    this.session.remove(await this.session.getOrThrow(Account, 1));
  }

  @Post('search')
  search(@Body() request: unknown) {
    return search.run(this.session.query(Account), request);
  }

  @Post('lock')
  @Transactional()
  lock() {
    return this.session.query(Account).lock('update', { noWait: true }).all();
  }

  @Post('raise')
  @Transactional({ isolation: 'serializable' })
  async raise() {
    (await this.session.getOrThrow(Account, 1)).balance++;
    await this.rival.write();
  }
}

const answer = (statusCode: number, code: string, message: string, details?: object) => [
  statusCode,
  { statusCode, code, message: expect.stringContaining(message), ...details },
];

onEachPlatform('the exception filter', (platform) => {
  const { engine } = platform;

  async function start() {
    const providers = [Rival, { provide: APP_FILTER, useClass: TenonExceptionFilter }];
    const server = await serve(
      platform,
      { controllers: [CardsController], providers },
      { entities: [Account, Note, Card] },
    );
    await server.run(`insert into account (name, balance) values ('ann', 0)`);
    return server;
  }

  test('answers a broken constraint and a bad search, and nothing is stored or held', async () => {
    const { ask, run, rows, names, logged, released } = await start();
    const properties = (...known: string[]) => ({ properties: engine.pick({ sqlite: [], postgres: known }) });
    expect(await ask('cards', { holder: 1, ceiling: -1 })).toEqual(
      answer(400, 'CHECK_VIOLATION', 'not valid', { properties: [] }),
    );
    expect(await ask('cards', { holder: 9, ceiling: 1 })).toEqual(
      answer(409, 'FOREIGN_KEY_VIOLATION', 'does not exist', properties('holder')),
    );
    expect(await ask('cards', { holder: 1, ceiling: 5 })).toEqual([201, undefined]);
    expect(await ask('close', {})).toEqual(answer(409, 'FOREIGN_KEY_VIOLATION', 'still refers', properties('holder')));
    expect(await rows('select ceiling from card')).toEqual([{ ceiling: 5 }]);

    await run(`drop table card;
      create table card (id integer primary key default 1, holder_id integer, ceiling integer, label text not null)`);
    expect(await ask('cards', { holder: 1, ceiling: 1 })).toEqual(
      answer(400, 'NOT_NULL_VIOLATION', 'missing', { properties: ['label'] }),
    );

    expect(await ask('search', { select: ['balance'] })).toEqual(
      answer(400, 'SEARCH', 'search', {
        problems: [{ path: 'select[0]', message: expect.stringContaining('balance') }],
      }),
    );
    await released();
    expect([await rows('select id from card'), await names(), logged]).toEqual([[], ['ann'], []]);
  });

  // SQLite's writers take turns, so it has neither error.
  if (engine.name === 'postgres')
    test('answers a locked row and a lost conflict with 409', async () => {
      const { app, ask, run, rows, logged, released } = await start();
      await run('begin; select * from account for update');
      expect(await ask('lock', {})).toEqual(answer(409, 'LOCK', 'Try again'));
      await run('rollback');

      app.get(Rival).write = () => run('update account set balance = 10');
      expect(await ask('raise', {})).toEqual(answer(409, 'SERIALIZATION', 'Try again'));
      await released();
      expect([await rows('select balance from account'), logged]).toEqual([[{ balance: 10 }], []]);
    });
});
