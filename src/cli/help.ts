import type { Command, FlagGroup } from './command';

const EXIT_CODES = `Exit codes:
  0 done (check: feasible)   1 uncorrectable (check: infeasible)   2 bad input or usage   3 undecided`;

export function overview(commands: readonly Command[]): string {
  return `conefix finds why a linear, integer or second-order cone model is infeasible, which number may be wrong,
and the least change that fixes it.

Usage: conefix COMMAND [options]

${columns(commands.map((command) => [usageOf(command), command.summary]))}

  conefix COMMAND --help lists a command's options, and conefix --version gives the version.

Files, gzipped or not:
  .soc.json, tables (.csv .tsv .txt .dat .xlsx), .mps, .lp, .cbf, .mof.json, .mtx, .mat, .npy, .npz

${EXIT_CODES}`;
}

export function helpFor(command: Command): string {
  const usage = `Usage: conefix ${usageOf(command)} [options]`;
  return [usage, command.description, ...command.groups.map(describeGroup), EXIT_CODES].join('\n\n');
}

function usageOf({ name, operands }: Command): string {
  return [name, ...operands].join(' ');
}

function describeGroup({ title, flags }: FlagGroup): string {
  return `${title}:\n${columns(flags.map(({ name, value = '', help }) => [`--${name} ${value}`, help]))}`;
}

function columns(rows: readonly string[][]): string {
  return rows.map(([term, meaning]) => `  ${term.padEnd(21)} ${meaning}`).join('\n');
}
