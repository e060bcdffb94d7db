import { setTimeout } from 'node:timers/promises';
import type { Database } from 'tenon-orm/driver';
import type { Running } from '../engine.js';
import { engineOf } from '../engines.js';
import { type Send, senderOn } from '../send.js';
import { History } from './history.js';

const POLL_MS = 100;

/** A connection of a runner's own. Its locks end with it, so a runner that is killed leaves none. */
export class Turn {
  readonly send: Send;
  readonly #database: Database;
  readonly #running: Running;
  readonly #onWait: () => void;

  private constructor(database: Database, send: Send, onWait: () => void) {
    this.send = send;
    this.#database = database;
    this.#running = engineOf(database.dialect).running;
    this.#onWait = onWait;
  }

  /** Each has a fresh connection, so that what one migration sets never reaches the next, or the application. */
  static async take<R>(database: Database, onWait: () => void, work: (turn: Turn) => Promise<R>): Promise<R> {
    const reservation = await database.reserve();
    try {
      return await work(new Turn(database, senderOn(reservation), onWait));
    } finally {
      reservation.release();
    }
  }

  /**
   * Commits `work` in a transaction that no other runner has at the same time. Pass the history that is `known`, after
   * statements that may have changed where a name leads.
   */
  async transaction<R>(work: (history: History) => Promise<R>, known?: History): Promise<R> {
    await this.#until(() => this.#running.tryBegin(this.send));
    try {
      const result = await work(known ?? (await History.open(this.send, this.#database.dialect)));
      await this.send('commit');
      return result;
    } catch (error) {
      await this.send('rollback').catch(() => {});
      throw error;
    }
  }

  /** Holds the lock that a migration without a transaction runs under. */
  async holding<R>(work: () => Promise<R>): Promise<R> {
    const free = await this.#until(() => this.#running.tryHold(this.send));
    try {
      return await work();
    } finally {
      await this.send('rollback').catch(() => {});
      await free().catch(() => {});
    }
  }

  async #until<R>(attempt: () => Promise<R | false | undefined>): Promise<R> {
    for (;;) {
      const result = await attempt();
      if (result) return result;
      this.#onWait();
      await setTimeout(POLL_MS * (0.5 + Math.random()));
    }
  }
}
