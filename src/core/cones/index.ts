export * from './blocks';
export { rotate } from './rsoc';
