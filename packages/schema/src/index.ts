export { createSchema } from './create-schema.js';
