import { isBlank } from './number-styles';
import { LABELS, wordsOf } from './vocabulary';

const VARIABLE_KINDS = ['continuous', 'integer', 'binary'] as const;
export type VariableKind = (typeof VARIABLE_KINDS)[number];

const KIND_OF_LETTER = new Map<string, VariableKind>(VARIABLE_KINDS.map((kind) => [kind[0], kind]));

export function kindNamed(cell: string): VariableKind | undefined {
  const words = wordsOf(cell);
  return VARIABLE_KINDS.find((kind) => LABELS[kind].test(words));
}

/** From a heading such as "trucks (integer)". */
export function splitKind(heading: string): { name: string; kind?: VariableKind } {
  const [, name, suffix] = (/[)\]]$/.test(heading) && /^(.*\S) [([]([^()[\]]+)[)\]]$/.exec(heading)) || [];
  const kind = suffix ? kindNamed(suffix) : undefined;
  return kind ? { name, kind } : { name: heading };
}

/**
 * What a cell says in a row with this label: a kind by its name; by its letter under a label such as "type"; or yes or
 * no under a label such as "integer". Undefined where it says none of these.
 */
export function kindInRow(label: string, cell: string): VariableKind | undefined {
  if (isBlank(cell)) return 'continuous';
  const marked = kindNamed(label);
  if (marked && /^(1(\.0*)?|x|y|yes|true|✓|✔)$/i.test(cell)) return marked;
  if (marked && /^(0(\.0*)?|n|no|false)$/i.test(cell)) return 'continuous';
  return kindNamed(cell) ?? (LABELS.kind.test(wordsOf(label)) ? KIND_OF_LETTER.get(cell.toLowerCase()) : undefined);
}

/** Whether a row gives its variables' kinds in words, which no header or constraint does. */
export function namesKinds(cells: readonly { readonly text: string }[]): boolean {
  const first = cells.findIndex(({ text }) => text !== '');
  const label = cells[first]?.text ?? '';
  const isKind = ({ text }: { text: string }): boolean => !/^\d/.test(text) && kindInRow(label, text) !== undefined;
  const rest = cells.slice(first + 1);
  if (!rest.every(isKind)) return false;
  return rest.some(({ text }) => !isBlank(text)) || (rest.length > 0 && kindNamed(label) !== undefined);
}
