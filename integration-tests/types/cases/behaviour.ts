import {
  AfterLoad,
  BeforeInsert,
  Column,
  DeletedAt,
  Entity,
  type HookEvent,
  type Plugin,
  PrimaryKey,
  type Session,
} from 'tenon-orm';

@Entity<Page>({
  filters: {
    tenant: (p, context) => p.tenantId.eq(context.tenantId),
    positive: { where: (p) => p.tenantId.gt(0), guardsWrites: true },
    // @ts-expect-error: no such property
    stray: (p) => p.missing.eq(1),
    // @ts-expect-error: a number is no text
    mistyped: (p) => p.tenantId.eq('one'),
  },
})
export class Page {
  @PrimaryKey() id!: number;
  @Column('integer') tenantId!: number;
  @DeletedAt() deletedAt!: Date | null;
  // @ts-expect-error: it holds a Date
  @DeletedAt() deleted!: boolean;

  @BeforeInsert() async stamp({ context }: HookEvent): Promise<void> {
    this.tenantId = context.tenantId;
  }

  @AfterLoad() loaded(): void {}
}

export async function calls(session: Session, page: Page): Promise<Page[]> {
  session.remove(page, { hard: true, version: 1 });
  // @ts-expect-error: a version is a number
  session.remove(page, { version: '1' });
  // @ts-expect-error: no such option
  await session.query(Page).allRows().delete({ soft: true });
  return session.query(Page).withDeleted().withoutFilters('tenant').all();
}

export const plugin: Plugin = {
  name: 'plugin',
  // @ts-expect-error: the flush is under way, so there is no session to use
  afterWrite: ({ session }) => [session],
};
