export { type Criteria, type CriteriaOptions, type Criterion, defineCriteria } from './criteria.js';
export type { FieldOptions, FieldSpec, FieldUse, FieldValue, SearchOptions } from './definition.js';
export type { FieldDescription, SearchDescription } from './describe.js';
export type { ExportOptions } from './export.js';
export type { SearchLimits } from './request/problems.js';
export { fromQueryoont } from './request/queryoont.js';
export type { Comparison, SearchCondition, SearchRequest } from './request/request.js';
export { defineSearch, type JsonSchemaOptions, type Search, type SearchPage } from './search.js';
