/** An example to run. */
export interface Job {
  readonly file: string;
  /** The lines of the results that the run must reach. */
  readonly lines: readonly number[];
  readonly output?: { readonly language: string; readonly text: string };
}

/** What went wrong in one job. */
export type Outcome = { line?: number; message: string }[];
