import { Column, type ColumnOptions, type ColumnType, Entity, PrimaryKey, type TypeName } from 'tenon-orm';

export interface Sample {
  id: number;
  // biome-ignore lint/suspicious/noExplicitAny: one entity stands for a column of every type
  value: any;
}

/** The entity `Sample`, on the table `sample`, with one nullable column `value` of this type. */
export function sampleOf(type: TypeName | ColumnType, options: ColumnOptions = {}): new () => Sample {
  @Entity('sample')
  class Sample {
    @PrimaryKey() id!: number;
    @Column(type as ColumnType, { nullable: true, ...options }) value: unknown;
  }
  return Sample;
}

export function sampleTable(columnType: string): string {
  return `create table sample (id integer primary key, value ${columnType})`;
}

/** One entity for each value, with the keys 1, 2, 3… */
export function samples(entity: new () => Sample, values: readonly unknown[]): Sample[] {
  return values.map((value, i) => Object.assign(new entity(), { id: i + 1, value }));
}
