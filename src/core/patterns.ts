import { type Block, blocksOf, isLinear } from './cones';
import { blockName, rowName, type System } from './system';

/** Finds rows by name or glob. After the first, an exact name costs no pass over the rows. */
export class RowFinder {
  private byName: Map<string, number[]> | undefined;
  private lookups = 0;

  constructor(private readonly system: System) {}

  /** The rows that bear this name or lie in a cone that does; failing that, those that match it as a glob. */
  matching(pattern: string): number[] {
    const exact = this.lookups++ === 0 ? this.where((name) => name === pattern) : (this.index().get(pattern) ?? []);
    return exact.length > 0 || !/[*?]/.test(pattern) ? exact : this.where((name) => matchesGlob(name, pattern));
  }

  private where(matches: (name: string) => boolean): number[] {
    const rows: number[] = [];
    this.forEachName((name, row) => rows.at(-1) !== row && matches(name) && rows.push(row));
    return rows;
  }

  private index(): Map<string, number[]> {
    if (this.byName) return this.byName;
    const byName = new Map<string, number[]>();
    this.forEachName((name, row) => {
      const rows = byName.get(name);
      if (!rows) byName.set(name, [row]);
      else if (rows.at(-1) !== row) rows.push(row);
    });
    return (this.byName = byName);
  }

  private forEachName(visit: (name: string, row: number) => unknown): void {
    const { system } = this;
    for (const block of blocksOf(system.cones)) {
      const coneName = isLinear(block.type) ? system.cones[block.cone].name : groupName(system, block);
      for (let row = block.from; row < block.to; row++) {
        if (coneName !== undefined) visit(coneName, row);
        visit(rowName(system, row), row);
      }
    }
  }
}

/** A cone that only borrows its first row's name has none of its own: that name means the one row. */
function groupName(system: System, block: Block): string | undefined {
  return system.cones[block.cone].name || (system.rowNames?.at(block.from) ? undefined : blockName(system, block));
}

/** Brackets are literal, since names such as `flow[1,2]` are common. Only the last `*` is ever revisited. */
function matchesGlob(name: string, glob: string): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let i = 0; i < name.length;) {
    if (glob[at] === '*') [star, resume] = [at++, i];
    else if (glob[at] === '?' || glob[at] === name[i]) [at, i] = [at + 1, i + 1];
    else if (star >= 0) [at, i] = [star + 1, ++resume];
    else return false;
  }
  while (glob[at] === '*') at++;
  return at === glob.length;
}
