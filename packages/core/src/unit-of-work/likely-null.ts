import { Generated } from './row-change.js';

/** The cell of a nullable column that an insert leaves out: null, unless the table has a default that is not mapped. */
export class LikelyNull extends Generated {}
