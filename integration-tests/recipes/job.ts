import { Column, Entity, type Orm, PrimaryKey } from 'tenon-orm';

@Entity()
export class Job {
  @PrimaryKey() id!: number;
  @Column('text') task!: string;
  @Column('text') state: 'waiting' | 'done' | 'failed' = 'waiting';
}

/** Resolves to false when no job is waiting. */
export function runNextJob(orm: Orm, perform: (task: string) => Promise<unknown>) {
  const claim = async () => {
    const job = await orm.current
      .query(Job)
      .where({ state: 'waiting' })
      .orderBy((j) => j.id.asc())
      .lock('update', { skipLocked: true })
      .first();
    if (!job) return false;
    try {
      await orm.transaction(() => perform(job.task)); // a savepoint: a failure undoes the job's work alone
      job.state = 'done';
    } catch (error) {
      console.error(error);
      job.state = 'failed';
    }
    return true;
  };
  return orm.run(() => orm.transaction(claim));
}
