import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { forum, forumDdl, Label, seedForum, Topic } from './forum.js';

onEachSchema('link and unlink on a loaded collection of rows that can be hidden', forum, forumDdl, (open) => {
  async function labelled() {
    const db = await seedForum(await open());
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { labels: true } });
    return { session, topic, linked: () => db.column('select label_id from topic_labels order by 1') };
  }

  test('a member that is unlinked and put back stays', async () => {
    const { session, topic, linked } = await labelled();
    const [, blue] = topic.labels;
    session.unlink(topic, 'labels', blue);
    topic.labels.push(blue);
    await session.commit();
    expect(await linked()).toEqual([1, 2]);
  });

  test('the last of many calls for one pair counts', async () => {
    const { session, topic, linked } = await labelled();
    const green = make(Label, { id: 3, name: 'green' });
    for (let i = 0; i < 100; i++) {
      session.unlink(topic, 'labels', green);
      session.link(topic, 'labels', green);
    }
    await session.commit();
    expect(await linked()).toEqual([1, 2, 3]);
  });
});
