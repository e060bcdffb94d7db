import { Column, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey, type Relation, Version } from 'tenon-orm';

export const COUNTERS = ['a', 'b', 'c'];
export const LINES_ON_A_PAGE = 20;
/** Each commit adds a page, and takes the lines off the one that is this much older. */
export const FULL_PAGES = 3;

/** Long enough for the lines of one commit to overflow a small cache. */
export const textOf = (page: number, line: number): string => `${page}.${line} `.repeat(100);

@Entity('counter')
export class Counter {
  @PrimaryKey('text') name!: string;
  @Column('integer') value = 0;
  @Version() version!: number;
}

@Entity('page')
export class Page {
  @PrimaryKey() id!: number;
  @Column('integer', { unique: true }) number!: number;
  @ManyToOne(() => Line, { nullable: true }) heading?: Relation<Line> | null;
  @OneToMany(
    () => Line,
    (l) => l.page,
    { orphanRemoval: true },
  )
  lines: Line[] = [];
  @ManyToMany(() => Counter) counters: Counter[] = [];
}

@Entity('line')
export class Line {
  @PrimaryKey() id!: number;
  @Column('text') text!: string;
  @ManyToOne(() => Page) page!: Relation<Page>;
}

export const ledger = [Counter, Page, Line];
