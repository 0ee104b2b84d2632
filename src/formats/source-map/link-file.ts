/** Reads a link file, which says where in a program each part of a generated model was made. See docs/python.md. */
import { dirname, resolve } from 'node:path';
import type { Place } from '../../core/errors';
import { type JsonValue, parseJson } from '../json';
import { counted, quote, type Source } from '../text/source';

const VERSION = 1;
const ENDING = '.conefix-links.json';

export function isLinkFile(path: string): boolean {
  return path.toLowerCase().endsWith(ENDING);
}

/** A place whose statement may run on over more lines. */
export interface Statement {
  readonly place: Place;
  readonly lastLine: number;
}

/** The constraints, or the variables, of one family that one statement made. */
export interface Link extends Statement {
  readonly kind: 'constraint' | 'variable';
  readonly names: readonly string[];
  /** Rows that a library added for these constraints. */
  readonly added: readonly string[];
  readonly indexNames: readonly string[];
  /** For each of `names`, a value for each of `indexNames`. Empty where those are. */
  readonly indices: readonly (readonly string[])[];
}

export interface LinkFile {
  readonly modelPath: string;
  /** The call of the solver, which stands for all that has no link. */
  readonly solve: Statement;
  readonly links: readonly Link[];
}

export function parseLinkFile(source: Source): LinkFile {
  const root = parseJson(source);
  checkVersion(root.need('version'));
  const folder = dirname(source.path);
  const model = root.need('model');
  if (isLinkFile(model.string())) throw model.error('"model" must name a model, not another link file');
  return {
    modelPath: resolve(folder, model.string()),
    solve: statementOf(root.need('solve'), folder),
    links: root
      .need('links')
      .items()
      .map((link) => linkOf(link, folder)),
  };
}

function checkVersion(json: JsonValue): void {
  const version = json.number();
  if (version === VERSION) return;
  const advice = version > VERSION ? 'is newer than this conefix; update it' : 'does not exist';
  throw json.error(`version ${version} of the link file ${advice}. This conefix reads version ${VERSION}`);
}

function statementOf(json: JsonValue, folder: string): Statement {
  const whole = (key: string, least: number, fallback?: number): number => {
    const value = fallback === undefined ? json.need(key) : json.get(key);
    if (!value) return fallback!;
    if (Number.isInteger(value.number()) && value.number() >= least) return value.number();
    throw value.error(`${quote(key)} must be a whole number, ${least} or more`);
  };
  const [file, line] = [resolve(folder, json.need('file').string()), whole('line', 1)];
  return {
    place: { file, line, column: whole('column', 1, 1), length: whole('length', 0, 0) },
    lastLine: whole('lastLine', line, line),
  };
}

function linkOf(json: JsonValue, folder: string): Link {
  const [constraints, variables] = [json.get('constraints'), json.get('variables')];
  if (!constraints === !variables) throw json.error('a link must have either "constraints" or "variables"');
  const names = textsOf(constraints ?? variables);
  const indexNames = textsOf(json.get('indexNames'));
  return {
    ...statementOf(json, folder),
    kind: constraints ? 'constraint' : 'variable',
    names,
    added: textsOf(json.get('added')),
    indexNames,
    indices: indexNames.length > 0 ? indicesOf(json.need('indices'), names.length, indexNames.length) : [],
  };
}

function indicesOf(list: JsonValue, count: number, width: number): string[][] {
  if (list.count() !== count) throw list.error(`"indices" must have ${counted(count, 'entry', 'entries')}, one a name`);
  return list.items().map((index) => {
    if (index.count() !== width) throw index.error(`an index must have ${counted(width, 'value')}, like "indexNames"`);
    return index.items().map((value) => (value.kind === 'number' ? String(value.number()) : value.string()));
  });
}

function textsOf(list: JsonValue | undefined): string[] {
  return list?.items().map((item) => item.string()) ?? [];
}
