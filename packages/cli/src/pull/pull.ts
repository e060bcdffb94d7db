import type { Orm } from 'tenon-orm';

export interface PullOptions {
  readonly out: string;
  readonly schemas?: readonly string[];
  readonly force?: boolean;
}

export interface PullResult {
  readonly files: readonly string[];
  readonly warnings: readonly string[];
}

export async function pull(_orm: Orm, _options: PullOptions): Promise<PullResult> {
  throw new Error('tenon pull is not built yet.');
}
