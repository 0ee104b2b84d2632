import { read } from '../../src/formats/lp';

/** The system of an LP file with these constraints, and whatever sections follow them. */
export const lp = (body) =>
  read({ file: { path: 'm.lp', text: `Minimize\n obj: 0\nSubject To\n${body}\nEnd\n` }, options: {} }).system;

export const lines = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join('\n');
