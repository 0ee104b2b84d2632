export { compareMethods, timeMethod } from './compare';
export { correctSystem } from './correct';
export { SolveMemory } from './memory';
export { generateSystem, PAPER_TABLE } from './paper';
