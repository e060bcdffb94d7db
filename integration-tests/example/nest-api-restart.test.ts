import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { canStartPostgres } from '../support/postgres-programs.js';
import { startOwnPostgres } from '../support/postgres-server.js';
import { type Answer, type Shop, shopProject, startShop } from './nest-api.js';

const project = shopProject();

const BOOKS = [1, 2, 3, 4, 5, 6];
const STOCK = 1_000_000;
const CLIENTS_EACH = 4;
const ORDERS_IN_A_PHASE = 25;

interface Attempt extends Answer {
  readonly shop: Shop;
  /** Unlike any other attempt's. No constraint holds it, so an order that was stored twice would show. */
  readonly email: string;
  readonly lines: { bookId: number; quantity: number }[];
}

/** Clients that each place one order after another, and never repeat one. */
function startLoad(shops: readonly Shop[]): { attempts: Attempt[]; stop(): Promise<unknown> } {
  const attempts: Attempt[] = [];
  let count = 0;
  let isRunning = true;
  async function client(shop: Shop): Promise<void> {
    while (isRunning) {
      const n = count++;
      const email = `customer${n}@example.com`;
      const lines = [n % 6, (n + 1 + (n % 5)) % 6].map((i) => ({ bookId: BOOKS[i], quantity: 1 + ((n + i) % 3) }));
      const answer = await shop.send('POST /orders', { email, lines }).catch((body) => ({ status: 0, body }));
      attempts.push({ shop, email, lines, ...answer });
      if (answer.status !== 201) await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
  const clients = shops.flatMap((shop) => Array.from({ length: CLIENTS_EACH }, () => client(shop)));
  const stop = (): Promise<unknown> => {
    isRunning = false;
    return Promise.all(clients);
  };
  onTestFinished(async () => void stop());
  return { attempts, stop };
}

async function rowsOf(url: string, sql: string): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

test.runIf(canStartPostgres())(
  'two bookshops store each acknowledged order once, through a restart and a crash of PostgreSQL',
  async () => {
    const server = await startOwnPostgres({ fsync: 'on', synchronous_commit: 'on' });
    onTestFinished(() => server.stop());
    const shops = await Promise.all([1, 2].map(() => startShop(project, server.url)));
    await rowsOf(server.url, `update book set stock = ${STOCK}`);

    const { attempts, stop } = startLoad(shops);
    /** Waits until each process has given so many more answers with this status. */
    function untilEachAnswers(status: number, count: number): Promise<unknown> {
      const start = attempts.length;
      const countOf = (shop: Shop): number =>
        attempts.slice(start).filter((attempt) => attempt.shop === shop && attempt.status === status).length;
      return vi.waitFor(() => expect(Math.min(...shops.map(countOf))).toBeGreaterThanOrEqual(count), {
        timeout: 40_000,
      });
    }

    await untilEachAnswers(201, ORDERS_IN_A_PHASE);
    for (const mode of ['fast', 'immediate'] as const) {
      await server.halt(mode);
      await untilEachAnswers(503, CLIENTS_EACH);
      await server.resume();
      await untilEachAnswers(201, ORDERS_IN_A_PHASE);
    }
    await stop();

    const orders = await rowsOf(
      server.url,
      `select o.id, email, total = sum(quantity * unit_price) as "addsUp",
      json_agg(json_build_object('bookId', book_id, 'quantity', quantity) order by book_id) as lines
    from orders o left join order_line l on l.order_id = o.id group by o.id`,
    );
    let found = 0;
    for (const { email, lines, status, body } of attempts) {
      const stored = orders.filter((order) => order.email === email);
      const whole = { email, addsUp: true, lines: lines.toSorted((a, b) => a.bookId - b.bookId) };
      if (status === 201) expect(stored).toEqual([{ id: body.id, ...whole }]);
      else if (status === 503) expect(stored).toEqual([]);
      else {
        expect({ status, body }, shops.map((shop) => shop.output()).join()).toMatchObject({
          status: 500,
          body: { code: 'COMMIT_UNKNOWN' },
        });
        expect(stored).toMatchObject(stored.length === 0 ? [] : [whole]);
      }
      found += stored.length;
    }
    expect(orders).toHaveLength(found);
    expect(
      await rowsOf(
        server.url,
        `select id, stock + (select sum(quantity) from order_line where book_id = book.id)::integer as copies
      from book order by id`,
      ),
    ).toEqual(BOOKS.map((id) => ({ id, copies: STOCK })));

    expect(await rowsOf(server.url, "select query from pg_stat_activity where state like 'idle in%'")).toEqual([]);
    expect(await Promise.all(shops.map((shop) => shop.stop('SIGTERM')))).toEqual([0, 0]);
  },
  120_000,
);
