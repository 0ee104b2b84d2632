import type { Dataset, Entity, File, Group } from 'h5wasm';
import { InputError } from '../../core/errors';
import { type Changes, damaged, elementCount, type Replacement, widenedNote } from '../arrays/array-file';
import { widthOf } from '../arrays/decode';
import { requireNesting, requireUnpackedSize } from '../limits';
import { isNumericClass } from './classes';
import { COMPLEX_FLAG, GLOBAL_FLAG, HEADER_BYTES, LOGICAL_FLAG, type StoredType } from './elements';
import { type ArrayHeader, Encoder } from './encode';
import { attributeOf, type Hdf5, storedType } from './hdf5';
import { member, type Node, nodeOf, sparsePart, variableNames } from './node73';

const encoder = new Encoder(true);

/** The integer classes are types as they are. */
const TYPE_OF_CLASS: Record<string, StoredType> = {
  double: 'float64',
  single: 'float32',
  char: 'uint16',
  logical: 'uint8',
};

/** What converting an array costs besides its data; it bounds the work for cells that share their contents. */
const BYTES_PER_ARRAY = 1024;

/** Every variable of a 7.3 file in a version 7 file, with the changes. Refuses what version 7 cannot hold. */
export function toVersion7(hdf5: Hdf5, root: File, changes: Changes): Replacement {
  const converter = new Converter(hdf5, root, changes);
  const header = Buffer.alloc(HEADER_BYTES);
  header.write('MATLAB 5.0 MAT-file, written by conefix'.padEnd(116));
  header.write('\x00\x01IM', HEADER_BYTES - 4);
  const variables = variableNames(root).map((name) => encoder.compress(converter.convert(root.get(name), name, 0)));
  const changed = [...changes.keys()].join(' and ');
  const note = `the file is written as version 7, with all its variables: ${changed} cannot grow inside version 7.3`;
  return { bytes: Buffer.concat([header, ...variables]), notes: [note, ...converter.notes] };
}

class Converter {
  readonly notes: string[] = [];
  private readonly targetsOf: (references: Dataset) => (Entity | null)[];
  private size = 0;

  constructor(
    private readonly hdf5: Hdf5,
    root: File,
    private readonly changes: Changes,
  ) {
    this.targetsOf = hdf5.referenceTargets(root);
  }

  convert(entity: Entity | null, name: string, depth: number): Uint8Array {
    requireNesting(depth);
    requireUnpackedSize((this.size += BYTES_PER_ARRAY));
    const node = nodeOf(this.hdf5, entity);
    const { shape } = node;
    const className = node.className === 'canonical empty' ? 'double' : node.className;
    const isPlain = isNumericClass(className) || ['char', 'cell', 'struct'].includes(className);
    if (node.kind === 'foreign' || !isPlain || shape.some((size) => size >= 2 ** 31)) throw refusal(name, className);
    const isGlobal = attributeOf('group' in node ? node.group : node.dataset, 'MATLAB_global');
    const header = { name: depth === 0 ? name : '', className, flags: isGlobal ? GLOBAL_FLAG : 0, shape };

    const matrix = this.changes.get(name);
    if (matrix) {
      if (className !== 'double') this.notes.push(widenedNote(name, className));
      return encoder.doubles({ ...header, className: node.kind === 'sparse' ? 'sparse' : 'double' }, matrix);
    }
    if (className === 'struct') return this.struct(node, header, name, depth);
    if (className !== 'cell') return this.numeric(node, header, name);
    const cells = node.kind === 'dense' ? this.targetsOf(node.dataset) : [];
    const values = cells.map((cell, k) => this.convert(cell, `${name}{${k + 1}}`, depth + 1));
    return encoder.array(header, values);
  }

  private struct(node: Node, header: ArrayHeader, name: string, depth: number): Uint8Array {
    if (node.kind === 'empty') return encoder.struct(header, statedFields(node.dataset), []);
    if (node.kind !== 'struct' && node.kind !== 'structArray') throw refusal(name, 'struct');
    const { group } = node;
    // HDF5 sorts the names, so MATLAB records their order.
    const keys = new Set(group.keys());
    const fields = [...new Set([...statedFields(group).filter((field) => keys.has(field)), ...keys])];
    const count = elementCount(node.shape);
    const columns = fields.map((field) => {
      const entity = group.get(field);
      if (node.kind === 'struct') return [this.convert(entity, `${name}.${field}`, depth + 1)];
      const targets = this.hdf5.isDataset(entity) ? this.targetsOf(entity) : [];
      if (targets.length !== count) throw damaged(`the fields of ${name} differ in length`);
      return targets.map((target, k) => this.convert(target, `${name}(${k + 1}).${field}`, depth + 1));
    });
    const values = Array.from({ length: count }, (_, k) => columns.map((column) => column[k]));
    return encoder.struct(header, fields, values.flat());
  }

  private numeric(node: Node, plain: ArrayHeader, name: string): Uint8Array {
    const isLogical = plain.className === 'logical';
    const flags =
      plain.flags | (isLogical ? LOGICAL_FLAG : 0) | ('isComplex' in node && node.isComplex ? COMPLEX_FLAG : 0);
    const header = { ...plain, flags, className: isLogical ? 'uint8' : plain.className };
    if (node.kind === 'dense') return encoder.array(header, this.parts(node.dataset, name));
    const none = [
      encoder.numbers(TYPE_OF_CLASS[plain.className] ?? (plain.className as StoredType), new Uint8Array(0)),
    ];
    if (node.kind !== 'sparse') return encoder.array(header, none);
    const [rows, pointers] = (['ir', 'jc'] as const).map(
      (part) => new Int32Array(sparsePart(this.hdf5, node.group, part)),
    );
    const values = member(node.group, 'data');
    return encoder.sparse(header, rows, pointers, this.hdf5.isDataset(values) ? this.parts(values, name) : none);
  }

  /** The numbers in the type that they have; the real parts and then the imaginary ones, which HDF5 interleaves. */
  private parts(dataset: Dataset, name: string): Uint8Array[] {
    const { metadata } = dataset;
    const members = metadata.compound_type?.members ?? [{ ...metadata, offset: 0 }];
    requireUnpackedSize((this.size += metadata.size * metadata.total_size));
    return members.map((part) => {
      const type = storedType(part);
      if (!type || members.length > 2) throw refusal(name, 'unknown');
      const bytes = this.hdf5.bytesOf(dataset);
      if (members.length === 1) return encoder.numbers(type, bytes);
      const width = widthOf(type);
      const own = new Uint8Array(width * metadata.total_size);
      for (let k = 0; k < own.length; k++)
        own[k] = bytes[Math.floor(k / width) * metadata.size + part.offset + (k % width)];
      return encoder.numbers(type, own);
    });
  }
}

/** Each name is stored as a list of characters. */
function statedFields(entity: Dataset | Group): string[] {
  const names = entity.attrs.MATLAB_fields?.value;
  return Array.isArray(names) ? names.map((name) => ([name].flat() as string[]).join('')) : [];
}

function refusal(name: string, className: string): InputError {
  return new InputError(
    `the correction fits only in a version 7 file, which would lose ${name} (class ${className}); ` +
      'save the right-hand side as full(double(b)), or save the file with -v7',
  );
}
