import { Matches, Min } from 'class-validator';
import {
  Check,
  Column,
  CreatedAt,
  Entity,
  enumOf,
  ManyToMany,
  ManyToOne,
  PrimaryKey,
  UpdatedAt,
  Version,
} from 'tenon-orm';

// The rules on an entity hold at every commit, whichever route or job made the change.

export const FORMATS = ['hardback', 'paperback', 'audiobook'] as const;
export type Format = (typeof FORMATS)[number];

const NOT_BLANK = { message: '$property must not be blank' };

@Entity()
export class Author {
  @PrimaryKey() id!: number;
  @Column('text', { length: 100, unique: true }) @Matches(/\S/, NOT_BLANK) name!: string;
}

@Entity()
export class Tag {
  @PrimaryKey() id!: number;
  @Column('text', { length: 40, unique: true }) name!: string;
}

@Entity()
@Check<Book>((book) => book.stock.gte(0))
export class Book {
  @PrimaryKey() id!: number;
  @Column('text', { length: 200 }) @Matches(/\S/, NOT_BLANK) title!: string;
  @Column(enumOf(FORMATS)) format!: Format;

  @Column('decimal', { precision: 8, scale: 2 })
  @Matches(/^(0|[1-9]\d*)\.\d\d$/, { message: 'price must be an amount such as 8.99' })
  price!: string;

  @Column('integer') @Min(0) stock: number = 0;
  @CreatedAt() addedAt!: Date;
  @UpdatedAt() updatedAt!: Date;
  @Version() version!: number;
  @ManyToOne(() => Author) author!: Author;
  @ManyToMany(() => Tag, { orderBy: (tag) => tag.name }) tags: Tag[] = [];
}
