/** So many bytes from the start of a file are enough for `looksLikeMat`. */
export const MAT_SIGNATURE_BYTES = 128;

/** MATLAB's header, Octave's own formats, plain HDF5 and gzip: each is read, or refused with advice. */
const KNOWN_START = ['MATLAB', '# Created by Octave', '# name:', 'Octave-1-', '\x89HDF', '\x1f\x8b'];

/** False for what other tools call `.mat`, such as Unity's materials. It imports nothing, so any thread may ask. */
export function looksLikeMat(head: Uint8Array): boolean {
  const start = String.fromCharCode(...head.subarray(0, MAT_SIGNATURE_BYTES));
  return KNOWN_START.some((mark) => start.startsWith(mark)) || /^(IM|MI)$/.test(start.slice(126)) || isOldest(head);
}

/** Version 4 has no mark. It begins with five integers: a type, two sizes, a flag, and the length of a name. */
function isOldest(head: Uint8Array): boolean {
  if (head.length < 20) return false;
  const view = new DataView(head.buffer, head.byteOffset, 20);
  return [true, false].some((littleEndian) => {
    const [type, isComplex, nameLength] = [0, 12, 16].map((at) => view.getUint32(at, littleEndian));
    return type < 5000 && isComplex <= 1 && nameLength > 0 && nameLength <= 4096;
  });
}
