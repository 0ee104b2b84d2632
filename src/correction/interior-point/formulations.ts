// The correction problem, written as programs for the interior-point solver.
import { addRoom, type Block, geometryOf } from '../../core/cones';
import type { Norm } from '../../core/options';
import { isHard, type System, weightOf } from '../../core/system';
import type { Prover } from '../../proof/prover';
import type { Program } from '../../solver/program';
import { ProgramBuilder } from './program-builder';

/** `sign` times this variable is a part of the row's r. */
export interface Move {
  readonly row: number;
  readonly variable: number;
  readonly sign: number;
}

/** The system's x comes first among the program's variables. */
export interface Formulation {
  readonly program: Program;
  readonly moves: readonly Move[];
  /** Turns the solver's z, which it may overwrite, into y. */
  multipliers(z: Float64Array): Float64Array;
  /** The distance that a value of the program's objective stands for. */
  readonly distanceOf: (objective: number) => number;
}

const same = (objective: number): number => objective;

/** The paper's model (6): minimise t subject to `A x - b - r in K` and `norm(r) <= t`, in t, r and x. */
export function fullModel(prover: Prover, norm: Norm): Formulation {
  const { system, blocks } = prover;
  const builder = new ProgramBuilder(prover);
  return {
    moves: addNormedMoves(builder, system, blocks, norm, builder.addVariable(1)),
    ...builder.build(),
    distanceOf: same,
  };
}

/** The paper's model (13), for one cone: minimise z over root two, where z is added to the cone's head. */
export function headModel(prover: Prover): Formulation {
  const { system, blocks } = prover;
  const builder = new ProgramBuilder(prover);
  const z = builder.addVariable(weightOf(system, 0) * Math.SQRT1_2);
  const axis = new Float64Array(geometryOf(blocks[0].type).heads);
  addRoom(blocks[0], axis, 1);
  axis.forEach((share, row) => builder.addTerm(row, z, share));
  return { moves: [], ...builder.build(), distanceOf: same };
}

/**
 * The reduction in general form. The objective is written so that it separates by rows. Each part of r is then a
 * local variable, which only adds to its row's diagonal in the Newton system.
 */
export function reducedModel(prover: Prover, norm: Norm): Formulation {
  const { system, blocks } = prover;
  const builder = new ProgramBuilder(prover);
  switch (norm) {
    case 'l2': {
      builder.beginLocalVariables();
      const moves = softRows(system).map((row) =>
        addMove(builder, row, builder.addVariable(0, weightOf(system, row) ** 2), 1),
      );
      return { moves, ...builder.build(), distanceOf: (objective) => Math.sqrt(2 * Math.max(0, objective)) };
    }
    case 'l1':
      builder.beginLocalVariables();
      return { moves: addSignedMoves(builder, system, blocks, undefined), ...builder.build(), distanceOf: same };
    case 'linf': {
      const largest = builder.addVariable(1);
      builder.addTerm(builder.addBlock('nonneg'), largest, 1);
      builder.beginLocalVariables();
      return { moves: addSignedMoves(builder, system, blocks, largest), ...builder.build(), distanceOf: same };
    }
  }
}

/** Minimise `cost'x` over the corrections whose size is at most `budget`. */
export function budgetModel(prover: Prover, norm: Norm, cost: Float64Array, budget: number): Formulation {
  const { system, blocks } = prover;
  const builder = new ProgramBuilder(prover);
  let moves: Move[] = [];
  if (budget > 0) {
    const size = builder.addVariable();
    builder.addTerm(builder.addBlock('nonneg', 1, -budget), size, -1);
    moves = addNormedMoves(builder, system, blocks, norm, size);
  }
  const built = builder.build();
  built.program.cost.set(cost);
  return { moves, ...built, distanceOf: () => budget };
}

/** Adds r, and rows that say `norm(weights * r) <= limit`, where `limit` is a variable. */
function addNormedMoves(
  builder: ProgramBuilder,
  system: System,
  blocks: readonly Block[],
  norm: Norm,
  limit: number,
): Move[] {
  switch (norm) {
    case 'l2': {
      const rows = softRows(system);
      const head = builder.addBlock('soc', rows.length + 1);
      builder.addTerm(head, limit, 1);
      return rows.map((row, k) => {
        const variable = builder.addVariable();
        builder.addTerm(head + 1 + k, variable, weightOf(system, row));
        return addMove(builder, row, variable, 1);
      });
    }
    case 'l1':
    case 'linf': {
      const moves = addSignedMoves(builder, system, blocks, norm === 'linf' ? limit : undefined, 0);
      const total = builder.addBlock('nonneg');
      builder.addTerm(total, limit, 1);
      if (norm === 'l1')
        for (const { row, variable } of moves) builder.addTerm(total, variable, -weightOf(system, row));
      return moves;
    }
  }
}

/** Splits r into its downward and upward parts. They are either capped by `largest`, or paid for at `price`. */
function addSignedMoves(
  builder: ProgramBuilder,
  system: System,
  blocks: readonly Block[],
  largest: number | undefined,
  price = largest === undefined ? 1 : 0,
): Move[] {
  const moves: Move[] = [];
  for (const { type, from, to } of blocks) {
    for (let row = from; row < to; row++) {
      if (isHard(system, row)) continue;
      const weight = weightOf(system, row);
      const cap = largest === undefined ? undefined : builder.addBlock('nonneg');
      if (cap !== undefined && largest !== undefined) builder.addTerm(cap, largest, 1);
      // Raising the b of an inequality or of a cone's head never helps.
      const isHead = row < from + geometryOf(type).heads;
      for (const sign of isHead ? [-1] : [-1, 1]) {
        const variable = builder.addVariable(price * weight);
        builder.addTerm(builder.addBlock('nonneg'), variable, 1);
        if (cap !== undefined) builder.addTerm(cap, variable, -weight);
        moves.push(addMove(builder, row, variable, sign));
      }
    }
  }
  return moves;
}

function addMove(builder: ProgramBuilder, row: number, variable: number, sign: number): Move {
  builder.addTerm(row, variable, -sign);
  return { row, variable, sign };
}

function softRows(system: System): number[] {
  const rows: number[] = [];
  for (let row = 0; row < system.b.length; row++) if (!isHard(system, row)) rows.push(row);
  return rows;
}

export function correctionOf(system: System, moves: readonly Move[], variables: Float64Array): Float64Array {
  const r = new Float64Array(system.b.length);
  for (const { row, variable, sign } of moves) r[row] += sign * variables[variable];
  return r;
}
