import { expect } from 'vitest';
import { blocksOf, isLinear } from '../../src/core/cones';
import { otherEndOf, withEdit } from '../../src/core/edit';
import { InputError } from '../../src/core/errors';
import { forEachInRow, selectRows } from '../../src/core/matrix';
import { Random } from '../../src/core/random';
import { blockName, isHard } from '../../src/core/system';
import { applyEdits } from '../../src/formats/text/source';
import { fuzz } from './mutate';

const short = (value) => Number(value.toPrecision(12));

/** Each block of `A x - b in K` as text, such as `c: 2x -y >= 4` or `k: soc(t, x -1)`. A `!` marks a hard row. */
export function spelled(system) {
  const terms = (row) => {
    const parts = [];
    forEachInRow(system.A, row, (col, value) => {
      parts.push(`${short(value)}`.replace(/^(-?)1$/, '$1') + system.variableNames.at(col));
    });
    return parts;
  };
  const mark = (row) => (isHard(system, row) ? '!' : '');
  const member = (row) => [...terms(row), ...(system.b[row] ? [short(-system.b[row])] : [])].join(' ') + mark(row);
  return blocksOf(system.cones).map((block) => {
    const { type, from, to } = block;
    const body = isLinear(type)
      ? [...terms(from), type === 'zero' ? '=' : '>=', system.b[from] + mark(from)].join(' ')
      : `${type}(${Array.from({ length: to - from }, (_, k) => member(from + k)).join(', ')})`;
    return `${blockName(system, block)}: ${body}`;
  });
}

/** Each number and sense of the linear rows and bounds, changed in the ways that a slip could be undone. */
function* editsOf(system) {
  const { A, bounds, hard, origins, rowNames } = system;
  for (const { type, from: row } of blocksOf(system.cones)) {
    if (!isLinear(type) || (hard?.[row] && !bounds?.[row])) continue;
    const kind = bounds?.[row] ? 'bound' : 'rhs';
    yield { kind, row, value: origins.stated[row] - 2.5 * origins.sign[row] };
    if (kind === 'bound') {
      yield { kind, row, value: -Infinity * origins.sign[row] };
      continue;
    }
    for (let col = 0; col < A.cols; col++)
      for (const value of [0, 1, -0.25, Math.PI]) yield { kind: 'coefficient', row, col, value };
    if (otherEndOf(system, row) === undefined && !rowNames.at(row).endsWith(']'))
      for (const sense of ['<=', '>=', '=']) yield { kind: 'sense', row, sense };
  }
}

/** What a system says, whatever the order of its variables and the spaces in its names. An empty row says nothing. */
function meaningOf(system) {
  const names = [...system.variableNames].map((name) => name.replaceAll(' ', '_'));
  const equalities = new Set(blocksOf(system.cones).flatMap(({ type, from }) => (type === 'zero' ? from : [])));
  const rows = [...system.b.keys()].map((row) => {
    const sign = equalities.has(row) ? system.origins.sign[row] : 1;
    const terms = [];
    forEachInRow(system.A, row, (col, value) => terms.push(`${short(sign * value)} ${names[col]}`));
    return terms.length > 0 ? `${terms.sort().join()} | ${short(sign * system.b[row])}` : '';
  });
  const blocks = blocksOf(system.cones).filter(({ from, to }) => rows.slice(from, to).some(Boolean));
  return [
    ...blocks.map(({ type, from, to }) => `${type} ${rows.slice(from, to).join('; ')}`),
    ...(system.discrete?.integer ?? []).map((col) => `integer ${names[col]}`),
  ].sort();
}

/** Ways to try one reader on inline text. */
export function harness(reader, path) {
  const read = (text, options = {}) => reader({ file: { path, text }, options });
  const at = (text, place) => place && text.split(/\r?\n/)[place.line - 1].substr(place.column - 1, place.length);
  const applied = (text, { files }) => applyEdits(text, files[0]?.edits ?? []);

  /** `values` goes from a row's name to its new number; a list gives one for each row of that name. */
  const rewriteOf = (text, values) => {
    const model = read(text);
    const moves = Object.entries(values).flatMap(([name, wanted]) => {
      const rows = [...model.system.b.keys()].filter((row) => model.system.rowNames.at(row) === name);
      return [wanted].flat().flatMap((value, k) => (value === undefined ? [] : [{ row: rows[k], value }]));
    });
    return model.rewrite(moves);
  };

  /** Loosens some rows, and checks that the file then reads with those numbers and is otherwise the same. */
  const checkWriteBack = (text, random) => {
    const model = read(text);
    const { b, origins, bounds, hard } = model.system;
    const values = [...b.keys()]
      .filter((row) => (!hard?.[row] || bounds?.[row]) && random.below(2) === 0)
      .map((row) => {
        const step = [2, 0.125, Math.PI][random.below(3)];
        return { row, value: origins.stated[row] - origins.sign[row] * step };
      });
    const again = read(applied(text, model.rewrite(values))).system;
    // The rest of a quadratic row's cone is scaled to suit its limit.
    const kept = [...b.keys()].filter((row) => !hard?.[row] || bounds?.[row]);
    expect(again.cones).toEqual(model.system.cones);
    expect(selectRows(again.A, kept)).toEqual(selectRows(model.system.A, kept));
    expect(again.objective).toEqual(model.system.objective);
    const wanted = b.slice();
    for (const { row, value } of values) wanted[row] += origins.sign[row] * (value - origins.stated[row]);
    for (const row of kept) expect(again.b[row]).toBeCloseTo(wanted[row], 10);
  };

  return {
    read,
    at,
    rewriteOf,
    rows: (text) => spelled(read(text).system),
    notes: (text) => read(text).notes.map(({ message, place }) => `${place.line}: ${message}`),
    rewritten: (text, values) => applied(text, rewriteOf(text, values)),
    /** The error as `line [the text it marks] message`. */
    refusal(text) {
      try {
        read(text);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return `${error.place.line} [${at(text, error.place)}] ${error.message}`;
      }
      return 'accepted';
    },
    checkWriteBacks(text) {
      const random = new Random(7);
      for (let run = 0; run < 60; run++) checkWriteBack(text, random);
    },
    edited: (text, edit) => applied(text, read(text).edit(edit)),
    /** After each edit the file must read as the system with that edit. */
    checkEdits(text) {
      const model = read(text);
      for (const edit of editsOf(model.system)) {
        const again = read(applied(text, model.edit(edit))).system;
        expect(meaningOf(again), JSON.stringify(edit)).toEqual(meaningOf(withEdit(model.system, edit)));
      }
    },
    async checkMutations(text) {
      const counts = await fuzz(text, (mutated) => expect(read(mutated).system.b.every(Number.isFinite)).toBe(true));
      expect(counts.read).toBeGreaterThan(10);
      expect(counts.refused).toBeGreaterThan(10);
    },
  };
}
