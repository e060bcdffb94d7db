import { repositoryFor } from 'tenon-orm';
import { Tag } from './entities.js';

export class TagRepository extends repositoryFor(Tag) {
  named(names: readonly string[]): Promise<Tag[]> {
    return this.query()
      .where((tag) => tag.name.in(names))
      .orderBy((tag) => tag.name)
      .all();
  }
}
