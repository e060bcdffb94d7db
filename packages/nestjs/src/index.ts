export { TenonExceptionFilter } from './exception-filter.js';
export { InjectOrm, InjectRepository, InjectSession } from './inject.js';
export { TenonModule, type TenonModuleAsyncOptions, type TenonModuleOptions } from './module.js';
export { getOrmToken, getRepositoryToken, getSessionToken } from './tokens.js';
export { Transactional } from './transactional.js';
