export { TenonExceptionFilter } from './exception-filter.js';
export { InjectOrm, InjectRepository, InjectSession } from './inject.js';
export { TenonModule, type TenonModuleAsyncOptions, type TenonModuleOptions } from './module.js';
export { getOrmToken, getRepositoryToken, getSessionToken, type RepositoryTarget } from './tokens.js';
export { Transactional, type TransactionalOptions } from './transactional.js';
