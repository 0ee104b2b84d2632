export * from './blocks';
export { rotate } from './rsoc';
export { BlockTable } from './table';
