/** The command cannot go on, for a reason that its message gives in full. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}
