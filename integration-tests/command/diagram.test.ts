import { expect, test } from 'vitest';
import { apps } from './app.js';

const newApp = apps([]);

async function diagramOf(classes: string, entities: string): Promise<string> {
  const source = `import { Column, Entity, ManyToMany, ManyToOne, OneToOne, PrimaryKey } from 'tenon-orm';
    ${classes}
    export default { entities: [${entities}] };`;
  return newApp({ 'tenon.config.ts': source }).withTypeScript().ok('diagram');
}

test('the diagram shows each table, key and kind of relation, with no database', async () => {
  const classes = `
    @Entity('author') class Author { @PrimaryKey('integer') id; @Column('text', { unique: true }) name; }
    @Entity('tag') class Tag { @PrimaryKey('text') id; }
    @Entity('book') class Book {
      @PrimaryKey('integer') id;
      @ManyToOne(() => Author) author;
      @ManyToOne(() => Book, { nullable: true }) prequel;
      @ManyToMany(() => Tag) tags;
    }
    @Entity('cover') class Cover { @PrimaryKey('uuid') id; @OneToOne(() => Book) book; }`;

  expect(await diagramOf(classes, 'Tag, Cover, Book, Author')).toMatchInlineSnapshot(`
    "erDiagram
      "author" {
        integer id PK
        text name UK
      }
      "book" {
        integer id PK
        integer author_id FK
        integer prequel_id FK "nullable"
      }
      "book_tags" {
        integer book_id PK, FK
        text tag_id PK, FK
      }
      "cover" {
        uuid id PK
        integer book_id FK, UK
      }
      "tag" {
        text id PK
      }
      "author" ||..o{ "book" : "author_id"
      "book" |o..o{ "book" : "prequel_id"
      "book" ||--o{ "book_tags" : "book_id"
      "tag" ||--o{ "book_tags" : "tag_id"
      "book" ||..o| "cover" : "book_id"
    "
  `);
});

test('the diagram escapes names that Mermaid would read as syntax', async () => {
  const classes = `
    @Entity({ table: 'a "b" %% direction TB', schema: 'sales' }) class Odd {
      @PrimaryKey('integer', { name: 'pk' }) id;
      @Column('text', { name: '1st {name}' }) first;
      @Column('text', { name: 'größe~x~' }) size;
      @ManyToOne(() => Odd) parent;
    }`;

  expect(await diagramOf(classes, 'Odd')).toMatchInlineSnapshot(`
    "erDiagram
      "sales.a #34;b#34; #37;#37; direction#32;TB" {
        integer _pk PK "pk"
        text _1st__name_ "1st #123;name#125;"
        text größe_x_ "größe#126;x#126;"
        integer parent_id FK
      }
      "sales.a #34;b#34; #37;#37; direction#32;TB" ||..o{ "sales.a #34;b#34; #37;#37; direction#32;TB" : "parent_id"
    "
  `);
});
