export { analyse, type Analysis } from './analysis';
export { SparseLdl } from './ldl';
export { Panels } from './panels';
export type { PivotRule, Precision, SymmetricPattern } from './types';
