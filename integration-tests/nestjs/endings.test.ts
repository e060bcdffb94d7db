// biome-ignore-all lint/style/useImportType: Nest injects by the types of parameters
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Controller, Get, Injectable, Module, Post, Req, Sse, StreamableFile, UseGuards } from '@nestjs/common';
import { from } from 'rxjs';
import { Orm, Session } from 'tenon-orm';
import { Transactional } from 'tenon-orm/nestjs';
import { expect, test } from 'vitest';
import { Account, AccountRepository, account } from '../scopes/accounts.js';
import { signal } from '../support/signal.js';
import { onEachPlatform, PATIENT, serve } from './application.js';

type Incoming = { socket: NodeJS.EventEmitter };

/** Lets a test stop a request half-way. */
@Injectable()
class Pause {
  readonly reached = signal();
  readonly clientLeft = signal();
  readonly resumed = signal();

  wait({ socket }: Incoming) {
    socket.once('close', this.clientLeft.give);
    this.reached.give();
    return this.resumed.given;
  }
}

@Injectable()
class SlowGuard {
  constructor(
    private readonly pause: Pause,
    private readonly accounts: AccountRepository,
  ) {}

  async canActivate(context: { getArgByIndex(index: number): Incoming }) {
    this.accounts.save(account('guard'));
    await this.accounts.flush();
    await this.pause.wait(context.getArgByIndex(0));
    return true;
  }
}

@Controller()
class SlowController {
  constructor(
    private readonly accounts: AccountRepository,
    private readonly session: Session,
    private readonly pause: Pause,
  ) {}

  @Post('transfer')
  @Transactional()
  async transfer(@Req() request: Incoming) {
    await this.add('debit');
    await this.pause.wait(request);
    await this.add('credit');
  }

  @Post('retried')
  @Transactional({ retries: 1 })
  retried(@Req() request: Incoming) {
    return this.transfer(request);
  }

  @Post('guarded')
  @UseGuards(SlowGuard)
  guarded() {
    return this.add('handler');
  }

  @Get('export')
  export() {
    return new StreamableFile(Readable.from(this.lines(20_000)));
  }

  @Get('endless')
  endless() {
    return new StreamableFile(Readable.from(this.lines(Number.POSITIVE_INFINITY)));
  }

  @Sse('progress')
  progress() {
    return from(this.steps());
  }

  @Sse('watch')
  watch(@Req() request: Incoming) {
    return from(this.firstThenWait(request));
  }

  @Transactional()
  async add(name: string) {
    this.accounts.save(account(name));
  }

  /** Each row is padded beyond the buffers, so that the later ones are read when the socket drains. */
  private async *lines(padding: number) {
    for await (const { id } of this.accounts.query().stream({ batchSize: 2 })) {
      yield `${(await this.accounts.getOrThrow(id)).name}\n`;
      for (let sent = 0; sent < padding; sent += 20_000) yield ' '.repeat(100_000);
    }
  }

  private async *steps() {
    for (const name of ['a', 'b']) {
      this.accounts.save(account(name));
      yield { data: name };
      await nextTurn();
    }
    await this.session.commit();
  }

  private async *firstThenWait(request: Incoming) {
    for await (const { name } of this.accounts.query().stream({ batchSize: 1 })) {
      yield { data: name };
      await this.pause.wait(request);
    }
  }
}

const slow = { controllers: [SlowController], providers: [Pause] };
const MANY = Array.from({ length: 30 }, (_, i) => `n${i}`);
const INSERT_MANY = `insert into account (name, balance) values ${MANY.map((name) => `('${name}', 0)`)}`;

onEachPlatform('the end of a request', (platform) => {
  /** Starts a request, and hangs up when that has paused. */
  async function leaveDuring(path: string, disconnectGraceMs: number) {
    const server = await serve(platform, slow, { disconnectGraceMs });
    const pause = server.app.get(Pause);
    const client = new AbortController();
    const asking = server.send(path, {}, { signal: client.signal });
    await pause.reached.given;
    expect(server.orm.poolStatus().inUse).toBe(1);
    client.abort();
    await expect(asking).rejects.toThrow('abort');
    await pause.clientLeft.given;
    await nextTurn();
    return { ...server, resume: pause.resumed.give };
  }

  test('comes after a streamed response, which can use repositories to its last row', async () => {
    const { send, run, released, logged } = await serve(platform, slow);
    await run(INSERT_MANY);
    expect((await (await send('export')).text()).trim().split(/\s+/)).toEqual(MANY);
    await released();
    expect(logged).toEqual([]);
  });

  test('comes after its last event, so earlier ones may report on pending work', async () => {
    const { send, names } = await serve(platform, slow);
    expect((await (await send('progress')).text()).match(/^(data|event): .*/gm)).toEqual(['data: a', 'data: b']);
    expect(await names()).toEqual(['a', 'b']);
  });

  test.each(['endless', 'watch'])('closes the cursor of a client that leaves the stream of /%s', async (path) => {
    const { send, run, isHolding, released } = await serve(platform, slow, { disconnectGraceMs: 600_000 });
    await run(INSERT_MANY);
    const reader = ((await send(path)).body as ReadableStream<Uint8Array>).getReader();
    while (!new TextDecoder().decode((await reader.read()).value).includes('n0'));
    expect(await isHolding()).toBe(true);
    await reader.cancel();
    await released();
  });

  test('waits for a handler whose client has left', async () => {
    const { resume, released, names, logged } = await leaveDuring('transfer', 600_000);
    resume();
    await released();
    expect([await names(), logged]).toEqual([['credit', 'debit'], []]);
  });

  test.each(['transfer', 'retried'])(
    'rolls back a stuck /%s whose client has left, and its later steps',
    async (path) => {
      const { resume, released, names, logged } = await leaveDuring(path, 1);
      await released();
      resume();
      await expect
        .poll(() => logged, PATIENT)
        .toEqual([expect.stringContaining('disconnectGraceMs'), expect.stringContaining('scope has ended')]);
      expect(await names()).toEqual([]);
    },
  );

  test('rolls back a guard whose client has left, and its handler stores nothing', async () => {
    const { resume, released, names, logged } = await leaveDuring('guarded', 600_000);
    await released();
    resume();
    await expect.poll(() => logged, PATIENT).toEqual([expect.stringContaining('scope has ended')]);
    expect(await names()).toEqual([]);
  });

  test('comes before shutdown, which closes the database after the hooks of other modules', async () => {
    const closing = signal();
    @Module({})
    class Farewell {
      #said: Promise<void> | undefined;
      constructor(private readonly orm: Orm) {}
      beforeApplicationShutdown() {
        closing.give();
      }
      onApplicationShutdown() {
        // The test's clean-up closes the application a second time.
        this.#said ??= this.orm.transaction((session) => session.save(account('farewell')));
        return this.#said;
      }
    }
    const { app, orm, ask, names } = await serve(platform, { ...slow, imports: [Farewell] });
    const pause = app.get(Pause);
    const asking = ask('transfer', {}, { headers: { connection: 'close' } });
    await pause.reached.given;
    const closed = app.close();
    await closing.given;
    await nextTurn();
    pause.resumed.give();
    expect((await asking)[0]).toBe(201);
    await closed;
    expect(await names()).toEqual(['credit', 'debit', 'farewell']);
    expect(orm.poolStatus()).toMatchObject(
      platform.engine.pick({ sqlite: { inUse: 0 }, postgres: { inUse: 0, idle: 0 } }),
    );
    await expect(orm.run((session) => session.get(Account, 1))).rejects.toThrow('ORM is closed');
  });
});
