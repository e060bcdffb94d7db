import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('site')
class Site {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
}

@Entity('page')
class Page {
  @ManyToOne(() => Site, { primary: true }) site!: Relation<Site>;
  @PrimaryKey('text') path!: string;
  @ManyToOne(() => Revision, { nullable: true, column: ['site_id', 'path', 'current_no'] })
  current?: Relation<Revision> | null;
  @OneToMany(
    () => Revision,
    (r) => r.page,
    { cascadeRemove: true },
  )
  revisions: Revision[] = [];
}

@Entity('revision')
class Revision {
  @ManyToOne(() => Page, { primary: true, column: ['site_id', 'path'] }) page!: Relation<Page>;
  @PrimaryKey('integer') no!: number;
}

const CURRENT = 'foreign key (site_id, path, current_no) references revision';

onEachSchema(
  'a parent that points back at a child which takes its key',
  [Site, Page, Revision],
  (engine) => `
    create table site (id ${serialKey(engine)}, name text not null);
    create table page (site_id integer not null references site, path text not null, current_no integer, primary key (site_id, path)
      ${engine.pick({ sqlite: `, ${CURRENT}`, postgres: '' })});
    create table revision (site_id integer not null, path text not null, no integer not null, primary key (site_id, path, no),
      foreign key (site_id, path) references page);
    ${engine.pick({ sqlite: '', postgres: `alter table page add ${CURRENT}` })}`,
  (openDatabase) => {
    test.each(['page', 'revision'])('is inserted from the %s, filtered, updated and removed', async (start) => {
      const db = await openDatabase();
      const page = make(Page, { site: make(Site, { name: 's' }), path: '/' });
      page.revisions = [1, 2].map((no) => make(Revision, { page, no }));
      page.current = page.revisions[1];
      await db.seed(start === 'page' ? page : page.current);
      expect(await db.rows('select * from page')).toEqual([{ site_id: 1, path: '/', current_no: 2 }]);

      const session = db.orm.session();
      const loaded = await session
        .query(Page)
        .where((p) => p.current.no.eq(2))
        .include({ current: true })
        .one();
      loaded.current = session.reference(Revision, { page: loaded, no: 1 });
      await session.commit();
      expect(await db.column('select current_no from page')).toEqual([1]);
      session.remove(loaded);
      await session.commit();
      expect(await db.rows('select * from revision')).toEqual([]);
    });
  },
);
