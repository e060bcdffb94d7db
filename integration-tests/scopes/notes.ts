import { BeforeInsert, Column, Entity, type HookEvent, PrimaryKey, repositoryFor, Version } from 'tenon-orm';
import { make } from '../support/database.js';

@Entity<Note>({ filters: { tenant: (n, context) => n.tenant.eq(context.tenant) } })
export class Note {
  @PrimaryKey() id!: number;
  @Column('text') tenant!: string;
  @Column('text') text!: string;
  @Version() version!: number;

  @BeforeInsert() stamp({ context }: HookEvent) {
    this.tenant ??= context.tenant;
  }
}

export class NoteRepository extends repositoryFor(Note) {
  texts() {
    return this.query()
      .orderBy((n) => n.text.asc())
      .select((n) => n.text)
      .all();
  }
}

export const note = (text: string) => make(Note, { text });
