import { deepStrictEqual, fail, ok } from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { type Orm, TenonError } from 'tenon-orm';
import type { Storage } from '../../support/engines.js';
import { checkGiftsTakenBack, compareObjects } from './compare-objects.js';
import { EDITS, set, takeBackRemoval } from './edits.js';
import type { Program, Step } from './programs.js';
import { isReachable } from './reachable.js';
import { outlineOf, readRows } from './read-rows.js';
import { type Flaw, flawsOf, passToHeirs, settle } from './settle.js';
import type { Stage } from './stage.js';
import { type Item, itemOf, type World } from './world.js';

/** How often each outcome came up, which shows that the programs get somewhere. */
export type Tally = Record<'programs' | 'commits' | 'refusals' | 'cycles' | 'lost' | 'undone savepoints', number>;

/** Ends a savepoint early, for a reason that the oracle has agreed with. */
class Abandoned extends Error {}

const REFUSALS = /^(Validation|Session|UniqueViolation|ForeignKeyViolation|CheckViolation)Error$/;

/** Runs programs through Tenon and through the oracle, and throws where the two part. */
export class Player {
  #depth = 0;
  #isOver = false;

  constructor(
    private readonly stage: Stage,
    private readonly orm: Orm,
    private readonly storage: Storage,
    private readonly defersUniques: boolean,
    private readonly tally: Tally,
  ) {}

  async play(program: Program) {
    const { stage } = this;
    stage.tell('-- a new session');
    stage.held.clear();
    stage.revived.clear();
    this.#isOver = false;
    stage.session = this.orm.session();
    try {
      await this.#steps(program);
      if (!(await this.#write('commit')) && !((await this.#mend()) && (await this.#write('commit'))))
        await this.#rollback();
      // A query leaves tracked entities as they are, so this reaches those that the program never had in hand.
      for (const { root } of stage.families)
        compareObjects(stage, true, await stage.session.query(root).withDeleted().all());
    } finally {
      await stage.session.close();
    }
    this.tally.programs++;
  }

  async #steps(steps: readonly Step[]) {
    for (const step of steps) {
      if (this.#isOver) return;
      if ('with' in step) await EDITS[step.do](this.stage, step.with);
      else if (step.do === 'rollback') await this.#rollback();
      else if (step.do === 'savepoint') await this.#savepoint(step.steps, step.throws);
      else if (!(await this.#write(step.do))) {
        if (this.#depth > 0) throw new Abandoned();
        if (step.ifFails === 'mend') await this.#mend();
        else if (step.ifFails === 'roll back') await this.#rollback();
      }
    }
  }

  /** Resolves to whether the work was written. */
  async #write(call: 'flush' | 'commit'): Promise<boolean> {
    const { stage } = this;
    const goal = settle(stage.blueprint, stage);
    const mayFail = passToHeirs(goal, [stage.draft, stage.stored]);
    const flaws = flawsOf(stage.blueprint, goal);
    // Whether a flush meets a deferred constraint depends on the engine. A commit always does.
    if (call === 'flush' && flaws.length > 0 && flaws.every(({ mayWait }) => mayWait))
      return this.#depth === 0 && this.#write('commit');

    stage.tell(`${call}()`);
    const error = await stage.session[call]().then(
      () => undefined,
      (thrown) => thrown,
    );
    this.#judge(goal, flaws, error, mayFail);
    if (error) {
      if (this.#depth === 0) await this.#afterFailure(call === 'commit' || isFromDatabase(error));
      return false;
    }
    // The collections of a new row do not learn of the children that it has inherited.
    if (mayFail) for (const tag of goal.items.keys()) stage.revived.add(tag);
    this.#isOver ||= mayFail;
    if (call === 'commit') await this.#afterCommit(goal);
    this.#accept(goal, call === 'commit');
    return true;
  }

  #judge(goal: World, flaws: readonly Flaw[], error: Error | undefined, mayFail: boolean) {
    const { stage } = this;
    if (!error) {
      if (flaws.length > 0) fail(`It succeeded, though ${flaws[0].item.tag} breaks the rule "${flaws[0].rule}".`);
      return;
    }
    stage.tell(`-- ${error.name}: ${error.message}`);
    ok(error instanceof TenonError && REFUSALS.test(error.name), error);
    if (flaws.length > 0 || mayFail) this.tally.refusals++;
    else {
      ok(!isReachable(stage.blueprint, stage.stored, goal, this.defersUniques), 'Valid work was refused.');
      // Where a cascade might dissolve the cycle, Tenon lets the database try.
      const mayCascade = stage.blueprint.references.some(
        ({ onDelete, nullable }) => onDelete === 'cascade' && !nullable,
      );
      ok(/No order of statements/.test(error.message) || mayCascade, 'The cycle was not named.');
      this.tally.cycles++;
    }
  }

  #accept(goal: World, isCommitted: boolean) {
    const { stage } = this;
    for (const { tag, deleted } of goal.items.values())
      if (deleted === null && stage.flushed.items.get(tag)?.deleted) stage.revived.add(tag);
    const hides = ({ tag, deleted }: Item) => deleted !== null && deleted !== stage.stored.items.get(tag)?.deleted;
    const asksTo = [...stage.marks.removed.values()].includes('soft');
    if (isCommitted) stage.softWork = 'none';
    else if (stage.softWork === 'none' && (asksTo || [...goal.items.values()].some(hides))) stage.softWork = 'removal';
    stage.restFrom(goal);
    compareObjects(stage, isCommitted);
  }

  async #afterCommit(goal: World) {
    const { stage } = this;
    const { outline, rows } = await readRows(this.storage, stage.blueprint);
    deepStrictEqual(outline, outlineOf(goal));
    for (const [tag, row] of rows) {
      const former = stage.rows.get(tag);
      if (!former || former.version === undefined) continue;
      // The database clears a foreign key without raising the version.
      const [was, is] = [stage.committed, goal].map((world) => ({ ...itemOf(world, tag), parents: undefined }));
      const name = ({ items }: World, parent: string | null) => items.get(parent as string)?.key ?? parent;
      const isMoved = Object.entries(itemOf(goal, tag).parents).some(
        ([i, parent]) =>
          parent && name(goal, parent) !== name(stage.committed, itemOf(stage.committed, tag).parents[+i]),
      );
      const least = Number(former.version) + Number(isMoved || !isDeepStrictEqual(was, is));
      ok(Number(row.version) >= least, `The version of ${tag} is ${row.version}, and should be ${least} or more.`);
    }
    Object.assign(stage, { rows, committed: goal });
    this.#letGoOfTheGone();
    this.tally.commits++;
  }

  #letGoOfTheGone() {
    const { held, committed } = this.stage;
    for (const tag of held.keys()) if (!committed.items.has(tag)) held.delete(tag);
  }

  async #checkNothingStored() {
    const { stage } = this;
    const { outline, rows } = await readRows(this.storage, stage.blueprint);
    deepStrictEqual(outline, outlineOf(stage.committed));
    deepStrictEqual(rows, stage.rows);
  }

  async #afterFailure(isTransactionLost: boolean) {
    const { stage } = this;
    await this.#checkNothingStored();
    if (!isTransactionLost) return;
    checkGiftsTakenBack(stage, [stage.draft]);
    if (stage.stored !== stage.committed) this.tally.lost++;
    stage.stored = stage.committed;
    // A new entity that was deleted softly now gets no row at all, which the oracle does not follow.
    const isUnwritten = ({ tag, deleted }: Item) => deleted !== null && !stage.committed.items.has(tag);
    if ([...stage.flushed.items.values()].some(isUnwritten) || stage.softWork === 'restoring too')
      await this.#rollback();
    stage.softWork = 'none';
  }

  /** Fixes the causes of a failure, as a program would. Resolves to whether it found a fix for each. */
  async #mend(): Promise<boolean> {
    const { stage } = this;
    for (let round = 0; round < 10; round++) {
      const [flaw] = flawsOf(stage.blueprint, settle(stage.blueprint, stage));
      if (!flaw) return true;
      const item = itemOf(stage.draft, flaw.item.tag);
      const [removed] = stage.marks.removed.keys();
      const parent = item.parents[flaw.reference ?? -1];
      if (item.deleted !== null) break;
      if (flaw.rule === 'amount') await set(stage, item, { amount: 0 });
      else if (flaw.rule === 'slot') await set(stage, item, { slot: stage.fresh() });
      else if (flaw.rule === 'dangling' && removed)
        takeBackRemoval(stage, parent && stage.marks.removed.has(parent) ? parent : removed);
      else break;
    }
    await this.#rollback();
    return false;
  }

  async #rollback() {
    const { stage } = this;
    stage.tell('rollback()');
    await stage.session.rollback();
    stage.softWork = 'none';
    await this.#checkNothingStored();
    checkGiftsTakenBack(stage, [stage.draft]);
    this.#goBackTo(stage.committed);
    this.#letGoOfTheGone();
  }

  #goBackTo(world: World) {
    const { stage } = this;
    stage.restFrom(world);
    compareObjects(stage, world === stage.committed);
  }

  async #savepoint(steps: readonly Step[], throws: boolean) {
    const { stage } = this;
    // A flush that is sure to pass is left to the savepoint.
    const flushed = async () => {
      const goal = settle(stage.blueprint, stage);
      return this.#isSure(goal) ? goal : (await this.#write('flush')) && stage.flushed;
    };
    const entry = await flushed();
    if (!entry && this.#depth > 0) throw new Abandoned();
    if (!entry) return;
    stage.tell('savepoint {');
    this.#depth++;
    try {
      const goal = await stage.session.savepoint(async () => {
        this.#accept(entry, false);
        await this.#steps(steps);
        const result = !throws && (await flushed());
        if (!result) throw new Abandoned();
        return result;
      });
      stage.tell('}');
      this.#accept(goal, false);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      stage.tell('} failed');
      this.tally['undone savepoints']++;
      this.#goBackTo(entry);
    } finally {
      this.#depth--;
    }
  }

  #isSure(goal: World) {
    const { blueprint, stored } = this.stage;
    return flawsOf(blueprint, goal).length === 0 && isReachable(blueprint, stored, goal, this.defersUniques);
  }
}

/** Tenon's own refusals come before any statement, and leave the transaction open. */
function isFromDatabase({ name }: Error) {
  return name.endsWith('ViolationError');
}
