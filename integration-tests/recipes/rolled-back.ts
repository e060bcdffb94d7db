import type { Orm, Session } from 'tenon-orm';

export async function rolledBack(orm: Orm, test: (session: Session) => Promise<void>) {
  const undo = new Error('The test has passed.');
  try {
    await orm.transaction(async (session) => {
      await test(session);
      await session.flush(); // so that what is still pending meets the constraints
      throw undo;
    });
  } catch (error) {
    if (error !== undo) throw error;
  }
}
