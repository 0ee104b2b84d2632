/** An array of names is one. A reader may instead make each when it is asked for, since a model can have millions. */
export interface Names extends Iterable<string> {
  readonly length: number;
  at(index: number): string | undefined;
}

export class NamesOnDemand implements Names {
  constructor(
    readonly length: number,
    private readonly nameOf: (index: number) => string,
  ) {}

  at(index: number): string | undefined {
    return index >= 0 && index < this.length ? this.nameOf(index) : undefined;
  }

  *[Symbol.iterator](): Iterator<string> {
    for (let index = 0; index < this.length; index++) yield this.nameOf(index);
  }
}
