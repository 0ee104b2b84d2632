/** All output passes through here, so that no name in a file can move the cursor or forge a line. */
import type { Diagnostic, Spot } from '../analysis/diagnostics';
import { stderr, stdout } from './output';

const COLOURS = { red: 31, green: 32, yellow: 33 } as const;
export type Colour = keyof typeof COLOURS;

/** Control characters, line separators and the marks that reorder text. */
// eslint-disable-next-line no-control-regex
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** The escapes are JSON's, so JSON text keeps its meaning. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

let results = stdout;

/** For a command whose file goes to standard output. */
export function printToStandardError(): void {
  results = stderr;
}

/** Only the result goes to standard output. */
export function print(lines: readonly string[]): void {
  results.write(lines.map((line) => `${harmless(line)}\n`).join(''));
}

export function printHeadline(text: string, colour: Colour): void {
  if (!results.terminal?.hasColors()) return print([text]);
  results.write(`\x1b[1;${COLOURS[colour]}m${harmless(text)}\x1b[0m\n`);
}

/** Errors, warnings and remarks go to standard error. */
export function say(line: string): void {
  stderr.write(`${harmless(line)}\n`);
}

/** The form that compilers use, which editors and CI logs turn into links. */
export function located(severity: Diagnostic['severity'], message: string, place?: Spot): string {
  const where =
    place?.line === undefined ? (place?.file ?? 'conefix') : `${place.file}:${place.line}:${place.column ?? 1}`;
  return `${where}: ${severity}: ${message}`;
}

/** `alignment` has an `l` or an `r` for each column. */
export function table(alignment: string, rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(harmless));
  const widths = [...alignment].map((_, at) => cells.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0));
  const pad = (cell: string, at: number): string =>
    alignment[at] === 'r' ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return cells.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}
