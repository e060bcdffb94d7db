import { arrayOf, Column, CreatedAt, Entity, enumOf, Formula, Index, PrimaryKey, type Row, Unique } from 'tenon-orm';

const mood = enumOf('sad', 'fine');

@Entity({ hasTriggers: true })
@Unique<Fitting>((f) => f.name.lower(), { where: (f) => f.hours.gt(0), nullsEqual: true })
@Index<Fitting>((f) => [f.name.upper(), f.id.desc()])
export class Fitting {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column(arrayOf(mood), { nativeEnum: { name: 'mood', schema: 'diary' } }) moods!: ('sad' | 'fine')[];
  @Column('integer', { domain: { name: 'positive', check: (value) => value.gt(0) } }) hours!: number;
  @Column('text', { generated: (f: Row<Fitting>) => f.name.lower() }) slug!: string;
  @Formula('integer', (f: Row<Fitting>) => f.name.length(), { lazy: true }) size?: number;
  @CreatedAt() createdAt!: Date;
}

@Entity()
// @ts-expect-error: a condition is no value
@Unique<Unfitting>((u) => u.name, { where: (u) => u.name })
export class Unfitting {
  @Column('text') name!: string;
  // @ts-expect-error: the value is a number
  @Column('integer', { domain: { name: 'positive', check: (value) => value.gt('0') } }) hours!: number;
  // @ts-expect-error: a domain has a name
  @Column('integer', { domain: { schema: 'diary' } }) days!: number;
  // @ts-expect-error: the formula gives text
  @Formula('integer', (u: Row<Unfitting>) => u.name.lower()) size!: number;
  // @ts-expect-error: the time is a Date
  @CreatedAt() createdAt!: string;
}
